/* The reference fits of the synthetic table come from a separate program. */
#include <stdio.h>
#include <support.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define PLAIN "temp,rate,strain,stress"

static const struct {
    const char *name, *error_name;
    double truth, std_error, ordinary, weighted;
} constants[] = {{"ln_a", "ln_a_std_error", 4.9779, 6.0e-3, 4.96776389, 4.97410910},
                 {"m1", "m1_std_error", -2.2313e-3, 1.3e-5, -2.21658226e-3, -2.21657223e-3},
                 {"m2", "m2_std_error", 0.32870, 2.2e-3, 0.327066834, 0.328278047},
                 {"m3", "m3_std_error", 1.9953e-2, 1.4e-4, 2.00683382e-2, 1.99943531e-2},
                 {"m4", "m4_std_error", 9.8465e-3, 7.7e-5, 9.88778449e-3, 9.87207855e-3},
                 {"m5", "m5_std_error", -1.5308e-3, 3.2e-5, -1.68196651e-3, -1.63149228e-3},
                 {"m7", "m7_std_error", 0.35397, 1.2e-2, 0.384623336, 0.367549931},
                 {"m8", "m8_std_error", 1.1672e-4, 1.6e-6, 1.17612411e-4, 1.17819066e-4},
                 {"m9", "m9_std_error", 2.7724e-3, 6.0e-4, 3.61170583e-3, 3.10645479e-3}};

START_TEST(matches_the_reference_fits)
{
    CboneRun *ols = solve("flow-stress ols"), *wls = solve("flow-stress wls");

    for (int j = 0; j < COUNT(constants); j++) {
        ck_assert_double_eq_tol(value(ols, constants[j].name) / constants[j].ordinary, 1, 1e-7);
        ck_assert_double_eq_tol(value(wls, constants[j].name) / constants[j].weighted, 1, 1e-7);
        ck_assert_double_eq_tol(value(wls, constants[j].error_name) / constants[j].std_error, 1,
                                0.12);
    }
    ck_assert_double_eq(value(ols, "rows"), 450);
    ck_assert_double_eq_tol(value(ols, "variance"), 5.079882e-5, 1e-11);
    ck_assert_double_eq_tol((1 - value(ols, "r2_adjusted")) / (1 - value(ols, "r2")), 449. / 441,
                            1e-9);
    ck_assert_double_eq_tol(log(cbone_get_field(ols, "data", NULL)[0]), 3.985262065004, 1e-11);
    ck_assert_int_eq(cbone_clock(wls)->step, 7);
    ck_assert_double_eq_tol(cbone_get_field(wls, "variance", NULL)[0], 1.707547e-6, 1e-12);
    ck_assert_double_eq_tol(cbone_get_field(wls, "variance", NULL)[8], 3.238818e-4, 1e-10);
    ck_assert(warns(ols, "synthetic") && warns(ols, "not Gaussian") && !warns(ols, "trend"));
    ck_assert_ptr_null(cbone_get_warning(wls, 1));
}

START_TEST(recovers_the_law_without_noise)
{
    CboneRun *run = solve("flow-stress %s noise=0 probe=0.1,0.01,100", _i ? "wls" : "ols");

    for (int j = 0; j < COUNT(constants); j++)
        ck_assert_double_eq_tol(value(run, constants[j].name) / constants[j].truth, 1, 1e-9);
    ck_assert_double_eq_tol(value(run, "probe"), 53.7482476330, 1e-9);
    ck_assert_ptr_null(cbone_get_warning(run, 1));
    ck_assert(warns(solve("flow-stress probe=0.1,0.01,900"), "temperature is outside"));
}

START_TEST(standard_errors_cover_the_truth)
{
    enum { TRIALS = 250 };
    double squares = 0;
    int alarms = 0;

    for (int seed = 1; seed <= TRIALS; seed++) {
        CboneRun *run = solve("flow-stress wls seed=%d", 7919 * seed);

        for (int j = 0; j < COUNT(constants); j++) {
            const double z = (value(run, constants[j].name) - constants[j].truth) /
                             value(run, constants[j].error_name);

            ck_assert_double_lt(fabs(z), 5);
            squares += z * z;
        }
        alarms += cbone_get_warning(run, 1) != NULL;
    }
    ck_assert_double_eq_tol(squares / (TRIALS * COUNT(constants)), 1, 0.3);
    ck_assert_int_le(alarms, 3);
}

START_TEST(the_histogram_is_a_density)
{
    const CboneMesh *bins;
    const double *density = cbone_get_field(solve("flow-stress wls"), "density", &bins);
    double sum = 0;

    for (ptrdiff_t i = 0; i < bins->points; i++)
        sum += density[i] * bins->spacing;
    ck_assert_double_eq_tol(sum, 1, 1e-12);
}

/* A table of stress = 2000 exp(-0.003 T) e^0.25 r^0.1 (1 + wave sin(20 e)). The four columns are
 * multiplied by `scale`, and T is then shifted. */
typedef struct {
    const char *header;
    double scale[4], shift, wave;
    int temperatures, rates, strains;
} Sample;

static void write_sample(Sample s)
{
    FILE *file = fopen("t.csv", "w");
    const int strains = s.strains ? s.strains : 30;

    ck_assert_ptr_nonnull(file);
    for (int c = 0; c < 4; c++)
        s.scale[c] = s.scale[c] ? s.scale[c] : 1;
    fprintf(file, "%s\n", s.header);
    for (int j = 0; j <= strains; j++)
        for (int i = 0; i < (s.temperatures ? s.temperatures : 3); i++)
            for (int k = 0; k < (s.rates ? s.rates : 2); k++) {
                const double t = 800 + 100 * i, r = pow(10, k), e = 0.025 * j;
                const double stress = 2000 * exp(-0.003 * t) * pow(e, 0.25) * pow(r, 0.1) *
                                      (1 + s.wave * sin(20 * e));

                fprintf(file, "%.15e,%.15e,%.15e,%.15e\n", t * s.scale[0] + s.shift, r * s.scale[1],
                        e * s.scale[2], stress * s.scale[3]);
            }
    fclose(file);
}

static const struct {
    Sample sample;
    const char *words;
} spellings[] = {
    {{.header = PLAIN}, ""},
    {{.header = "T (°C),Strain Rate [s⁻¹],Plastic strain [-],True stress (N/mm²)"}, ""},
    {{"Temperature (K),rate (1/min),strain (%),stress (Pa)", {1, 60, 100, 1e6}, .shift = 273.15},
     ""},
    {{"T_K,rate_per_min,strain %,StressGPa", {1, 60, 100, 1e-3}, .shift = 273.15}, ""},
    {{"Temp °F,rate %/s,strain_pct,stress in kPa", {1.8, 100, 100, 1e3}, .shift = 32}, ""},
    {{"T/K,ε̇,ε,σ/MPa", .shift = 273.15}, ""},
    {{PLAIN "\nK,1/s,%,ksi", {1, 1, 100, 1 / 6.894757293168361}, .shift = 273.15}, ""},
    {{"oven_K,t,T,load (Pa)", {1, 1, 1, 1e6}, .shift = 273.15},
     "temperature=oven_K rate=t strain=T stress='load (Pa)'"},
    {{"", {1, 1, 100, 1}, .shift = 273.15},
     "temperature=1 rate=2 strain=3 stress=4 temperature_unit=K strain_unit=%"},
    {{.header = "temp,rate,strain,stress (true)"}, "stress_unit=MPa"}};

START_TEST(converts_the_units_of_a_table)
{
    write_sample(spellings[_i].sample);
    CboneRun *run = solve("flow-stress data=t.csv %s", spellings[_i].words);

    ck_assert_double_eq(value(run, "rows"), 180);
    ck_assert_double_eq(value(run, "tests"), 6);
    ck_assert_double_eq_tol(value(run, "ln_a"), log(2000), 1e-8);
    ck_assert_double_eq_tol(value(run, "m1"), -0.003, 1e-11);
    ck_assert_double_eq_tol(value(run, "m2"), 0.25, 1e-10);
    ck_assert_double_eq_tol(value(run, "m3"), 0.1, 1e-10);
    ck_assert(warns(run, "left out 6 of 186 rows"));
    ck_assert_ptr_null(cbone_get_warning(run, 1));
}

START_TEST(doubts_numbers_that_look_like_other_units)
{
    write_sample((Sample){PLAIN, {1, 1, 100, 1e6}, .shift = 273});
    CboneRun *run = solve("flow-stress data=t.csv");

    ck_assert(warns(run, "kelvin") && warns(run, "strain_unit") && warns(run, "stress_unit"));
}

START_TEST(sees_a_trend_behind_a_high_r2)
{
    write_sample((Sample){.header = PLAIN, .wave = 0.003});
    CboneRun *run = solve("flow-stress %s data=t.csv min_strain=0.06", _i ? "wls" : "ols");

    ck_assert_double_eq(value(run, "rows"), 168);
    ck_assert_double_gt(value(run, "r2"), 0.9999);
    ck_assert(warns(run, "trend"));
}

static const struct {
    Sample sample;
    const char *words, *says;
} unfit[] = {{{.header = PLAIN, .temperatures = 2}, "", "only 2 temperatures"},
             {{.header = PLAIN, .rates = 1, .strains = 3}, "", "only 1 strain rate and 3 strains"},
             {{.header = "temp,time,strain,force"}, "", "no column for stress or strain rate"},
             {{.header = "t,rate,strain,stress"}, "", "no column for temperature"},
             {{.header = ""}, "", "it has no header"},
             {{.header = PLAIN}, "stress=load", "no such column"},
             {{.header = PLAIN}, "stress=3", "both stress and strain"},
             {{.header = "temp,rate,strain,stress (kN)"}, "", "'kN'"},
             {{.header = "temp (K),rate,strain,stress"}, "temperature_unit=C", "is headed K"},
             {{.header = PLAIN, .shift = -800}, "", "t.csv:8:"},
             {{.header = PLAIN, .scale = {1, 1, -1, 1}}, "", "compression"},
             {{.header = PLAIN}, "noise=2", "synthetic"}};

START_TEST(refuses_a_table_that_will_not_do)
{
    write_sample(unfit[_i].sample);
    ends_as(CBONE_BAD_INPUT, unfit[_i].says, "flow-stress data=t.csv %s", unfit[_i].words);
}

/* The rate changes at one temperature only, so nothing shows how its effect depends on T. */
START_TEST(names_the_constants_that_the_tests_leave_open)
{
    write_sample((Sample){.header = PLAIN});
    shell_ok("awk -F, 'NR == 1 || $1 == 800 || $2 == 1' t.csv >few.csv");
    ends_as(CBONE_BAD_INPUT, "cannot determine m3, m8,", "flow-stress data=few.csv");
}

START_TEST(weighting_needs_whole_tests)
{
    write_sample((Sample){.header = PLAIN, .wave = 0.01});
    shell_ok("awk -F, 'NR == 1 {print $0 \",run\"; next} {printf \"%%.3f,%%s,%%s,%%s,%%d\\n\", "
             "$1 + NR/1000, $2, $3, $4, $1 + $2}' t.csv >drift.csv");
    ends_as(CBONE_UNSUPPORTED, "test=", "flow-stress wls data=drift.csv");
    ck_assert_double_eq(value(solve("flow-stress wls data=drift.csv test=run"), "tests"), 6);
    shell_ok("printf '1100,1,0.1,50\\n1100,1,0.2,61\\n1100,1,0.3,64\\n' >>t.csv");
    ends_as(CBONE_NOT_CONVERGED, "max_iterations", "flow-stress wls data=t.csv max_iterations=1");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, matches_the_reference_fits);
    tcase_add_loop_test(tests, recovers_the_law_without_noise, 0, 2);
    tcase_add_test(tests, standard_errors_cover_the_truth);
    tcase_add_test(tests, the_histogram_is_a_density);
    tcase_add_loop_test(tests, converts_the_units_of_a_table, 0, COUNT(spellings));
    tcase_add_test(tests, doubts_numbers_that_look_like_other_units);
    tcase_add_loop_test(tests, sees_a_trend_behind_a_high_r2, 0, 2);
    tcase_add_loop_test(tests, refuses_a_table_that_will_not_do, 0, COUNT(unfit));
    tcase_add_test(tests, names_the_constants_that_the_tests_leave_open);
    tcase_add_test(tests, weighting_needs_whole_tests);
}
