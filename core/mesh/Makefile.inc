libcbone_la_SOURCES += \
	core/mesh/cell.c core/mesh/cell.h core/mesh/draft.c core/mesh/draft.h core/mesh/group.c \
	core/mesh/interpolate.c core/mesh/line.c core/mesh/line.h \
	core/io/gmsh.c core/io/gmsh-scan.c core/io/gmsh-scan.h core/io/vtu.c core/io/vtu.h

check_PROGRAMS += tests/mesh/mesh
