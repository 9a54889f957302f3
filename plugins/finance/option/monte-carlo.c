/* Monte Carlo for a European option. The asset's growth to expiry is drawn in one step,
 *
 *   G = exp((r - q) T - s^2/2 + s z),    s = sigma sqrt(T),    z normal
 *
 * With w = 1 for a call and -1 for a put, and E the discounted mean over paths that end in the
 * money,
 *
 *   V = E[w (S G - K)]        delta = E[w G]        gamma = E[w z] K/(s S^2)
 *
 * The same paths price every node. The nodes at which a path pays are a run from one end of the
 * grid, so it is tallied once, at the node where that run stops.
 */
#include <cbone/forms/option.h>
#include <cbone/kit/elementary.h>
#include <cbone/kit/random.h>
#include <cbone/kit/sampling.h>

enum { PRICE, SQUARE, DELTA, GAMMA, TALLIES }; /* then paths and their sum of G, for each node */

typedef struct {
    CboneSampler *sampler;
    CboneQuote quote;
} State;

CBONE_VECTORISED(simulate, (const void *data, const CboneBatch *batch), (data, batch))
{
    const CboneOption o = *(const CboneOption *)data;
    const double s = o.volatility * sqrt(o.expiry), w = o.call ? 1 : -1;
    const double drift = (o.rate - o.dividend) * o.expiry - s * s / 2;
    const double discount = exp(-o.rate * o.expiry), nodes = (double)o.n + 1;
    const double end = log(o.s[o.call ? o.n : 0] / o.strike), per_h = 1 / o.h;
    double *z = batch->scratch, *growth = z + CBONE_BATCH_PATHS,
           *paying = growth + CBONE_BATCH_PATHS;
    double price = 0, square = 0, delta = 0, gamma = 0;

    cbone_random_normal(batch->seed, batch->number, 0, batch->paths, z);
#pragma omp simd reduction(+ : price, square, delta, gamma)
    for (int p = 0; p < batch->paths; p++) {
        const double x = drift + s * z[p], g = cbone_exp(x), run = w * (end + x) * per_h + 1;
        const double weight = w * (o.spot * g - o.strike) > 0 ? w * discount : 0;
        const double paid = weight * (o.spot * g - o.strike);

        price += paid;
        square += paid * paid;
        delta += weight * g;
        gamma += weight * z[p];
        growth[p] = g;
        paying[p] = run < 0 ? 0 : run > nodes ? nodes : run;
    }
    for (int p = 0; p < batch->paths; p++) {
        double *tally = batch->sums + TALLIES + 2 * (ptrdiff_t)paying[p];

        tally[0] += 1;
        tally[1] += growth[p];
    }
    batch->sums[PRICE] = price;
    batch->sums[SQUARE] = square;
    batch->sums[DELTA] = delta;
    batch->sums[GAMMA] = gamma * o.strike / (s * o.spot * o.spot);
}

static CboneStatus discretize(CboneRun *run)
{
    State *state = cbone_state(run);
    CboneOption *o = cbone_option_of(run);

    if (cbone_has(run, "steps"))
        cbone_warn(run,
                   "steps does not apply to monte-carlo, which reaches expiry in one exact step");
    o->n = 128; /* only for drawing V(S) */
    o->quote = &state->quote;
    cbone_option_grid(run, CBONE_EVEN_IN_LOG_S);
    state->sampler = cbone_sampler(run, (CboneSampling){.simulate = simulate,
                                                        .data = o,
                                                        .sums = TALLIES + 2 * (o->n + 2),
                                                        .scratch = 3L * CBONE_BATCH_PATHS,
                                                        .work = 20,
                                                        .scale = o->strike,
                                                        .paths = 100000000,
                                                        .std_error = 1e-4 / 3 * o->strike});
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    State *state = cbone_state(run);
    const CboneSampler *sampler = state->sampler;
    const CboneOption *o = cbone_option_of(run);
    const CboneStatus status = cbone_sampler_next(run, state->sampler);
    const double weight = (o->call ? 1 : -1) * exp(-o->rate * o->expiry);
    double share = 0, growth = 0;

    for (ptrdiff_t paying = o->n + 1; paying > 0; paying--) {
        const ptrdiff_t j = o->call ? o->n + 1 - paying : paying - 1;

        share += cbone_sampler_mean(sampler, TALLIES + 2 * paying);
        growth += cbone_sampler_mean(sampler, TALLIES + 2 * paying + 1);
        o->v[j] = weight * (o->s[j] * growth - o->strike * share);
    }
    state->quote =
        (CboneQuote){cbone_sampler_mean(sampler, PRICE), cbone_sampler_mean(sampler, DELTA),
                     cbone_sampler_mean(sampler, GAMMA), cbone_sampler_error(sampler)};
    return status;
}

static void report(CboneRun *run)
{
    cbone_sampler_report(run, ((State *)cbone_state(run))->sampler, "price");
}

CBONE_SCHEME(.name = "monte-carlo", .summary = "The mean payoff of random prices at expiry",
             .form = &cbone_option, .parameters = cbone_sampler_parameters,
             .traits = CBONE_RANDOM | CBONE_DISTRIBUTED, .order = 0.5, .refine = "paths*4",
             .state_size = sizeof(State), .discretize = discretize, .next = next, .report = report);
