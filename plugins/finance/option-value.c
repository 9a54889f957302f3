/* What an option is worth: at expiry, in closed form, and between a scheme's nodes. */
#include <cbone/forms/option.h>
#include <math.h>

double cbone_option_payoff(const CboneOption *option, double s)
{
    return fmax(option->call ? s - option->strike : option->strike - s, 0);
}

static double normal_below(double z)
{
    return erfc(-z * M_SQRT1_2) / 2;
}

/* V = w (S e^-qt N(w d1) - K e^-rt N(w d2)), with w = 1 for a call and -1 for a put. */
double cbone_option_european(const CboneOption *option, double s, double t)
{
    if (t <= 0)
        return cbone_option_payoff(option, s);
    const double w = option->call ? 1 : -1, spread = option->volatility * sqrt(t);
    const double asset = s * exp(-option->dividend * t);
    const double cash = option->strike * exp(-option->rate * t);
    const double d1 = log(asset / cash) / spread + spread / 2, d2 = d1 - spread;

    return fmax(w * (asset * normal_below(w * d1) - cash * normal_below(w * d2)), 0);
}

/* Exercising a call earns q S and forgoes r K, at some S > K. A put is the other way round. */
bool cbone_option_has_premium(const CboneOption *option)
{
    const double earned = option->call ? option->dividend : option->rate;
    const double forgone = option->call ? option->rate : option->dividend;

    return option->american && (earned > 0 || earned > forgone);
}

/* The cubic through four points, in Newton's form, and its first two derivatives. */
static CboneQuote cubic(const double *x, const double *y, double at)
{
    double c[4] = {y[0], y[1], y[2], y[3]};
    CboneQuote q = {0};

    for (int order = 1; order < 4; order++)
        for (int i = 3; i >= order; i--)
            c[i] = (c[i] - c[i - 1]) / (x[i] - x[i - order]);
    for (int i = 3; i >= 0; i--) {
        q.gamma = q.gamma * (at - x[i]) + 2 * q.delta;
        q.delta = q.delta * (at - x[i]) + q.price;
        q.price = q.price * (at - x[i]) + c[i];
    }
    return q;
}

/* Whether the option is exercised at both ends of interval j. */
static bool exercised(const CboneOption *o, ptrdiff_t j)
{
    return cbone_option_has_premium(o) && o->payoff[j] > 0 && o->v[j] <= o->payoff[j] &&
           o->payoff[j + 1] > 0 && o->v[j + 1] <= o->payoff[j + 1];
}

/* Gamma jumps at an exercise boundary, so the four points keep to one side of it. */
CboneQuote cbone_option_at(const CboneOption *option, double s)
{
    const double payoff = cbone_option_payoff(option, s);
    const CboneQuote at_once = {.price = payoff, .delta = option->call ? 1 : -1};
    ptrdiff_t j = 0;

    while (j < option->n - 1 && option->s[j + 1] < s)
        j++;
    if (exercised(option, j))
        return at_once;
    ptrdiff_t first = j == 0 || exercised(option, j - 1) ? j : j - 1;

    if (j >= 2 && j < option->n - 1 && exercised(option, j + 1))
        first = j - 2;
    if (first > option->n - 3)
        first = option->n - 3;
    CboneQuote q = cubic(option->s + first, option->v + first, s);

    if (cbone_option_has_premium(option) && payoff > 0 && q.price <= payoff)
        return at_once;
    if (q.price < 0 && q.price > -1e-9 * option->strike)
        q.price = 0;
    return q;
}
