libcbone_la_SOURCES += core/mesh/line.c
