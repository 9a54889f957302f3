libcbone_kit_la_SOURCES += plugins/kit/simd.c
