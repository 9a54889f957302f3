libcbone_kit_la_SOURCES += plugins/kit/simd.c

libcbone_kit_la_SOURCES += plugins/kit/quadrature.c
check_PROGRAMS += tests/kit/quadrature
