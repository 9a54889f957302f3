AC_INIT([cbone], [0.1.0])
AC_CONFIG_SRCDIR([include/cbone/plugin.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

: ${CFLAGS="-O3 -g"}
AC_PROG_CC
AM_PROG_AR
AC_OPENMP
AS_IF([test "$ac_cv_prog_c_openmp" = unsupported], [AC_MSG_ERROR([the compiler needs OpenMP])])
LT_INIT([disable-static])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([cos], [m])

PKG_CHECK_MODULES([GLIB], [glib-2.0 >= 2.68])
PKG_CHECK_MODULES([ZLIB], [zlib])
PKG_CHECK_MODULES([MUPARSER], [muparser >= 2.3])
PKG_CHECK_MODULES([FFTW], [fftw3])
PKG_CHECK_MODULES([LAPACK], [lapacke openblas])
PKG_CHECK_MODULES([ARPACK], [arpack])
dnl GSL is to call OpenBLAS, not the reference CBLAS that its pkg-config file names.
PKG_CHECK_MODULES([GSL], [gsl])
GSL_LIBS="`$PKG_CONFIG --define-variable=GSL_CBLAS_LIB= --libs gsl openblas`"
PKG_CHECK_MODULES([MICROHTTPD], [libmicrohttpd >= 0.9.73])
PKG_CHECK_MODULES([CHECK], [check json-glib-1.0], [:],
    [AC_MSG_WARN([make check needs Check and JSON-GLib])])

dnl SuiteSparse before version 7 and METIS have no pkg-config files.
AC_ARG_VAR([SUITESPARSE_CFLAGS], [where cholmod.h and umfpack.h are])
: ${SUITESPARSE_CFLAGS="-isystem /usr/include/suitesparse"}
AC_CHECK_LIB([cholmod], [cholmod_l_start], [:], [AC_MSG_ERROR([CHOLMOD (SuiteSparse) is needed])])
AC_CHECK_LIB([umfpack], [umfpack_dl_solve], [:], [AC_MSG_ERROR([UMFPACK (SuiteSparse) is needed])])
AC_CHECK_LIB([metis], [METIS_PartGraphKway], [:], [AC_MSG_ERROR([METIS is needed])])

dnl CBONE_OPTIONAL(name, VARIABLE, pkg-config modules, what it gives)
AC_DEFUN([CBONE_OPTIONAL], [
    AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [leave out $4])], [], [with_$1=auto])
    AS_IF([test "$with_$1" != no],
        [PKG_CHECK_MODULES([$2], [$3], [with_$1=yes],
            [AS_IF([test "$with_$1" = yes], [AC_MSG_ERROR([$3 not found])], [with_$1=no])])])
    AS_IF([test "$with_$1" = yes], [AC_DEFINE([HAVE_$2], [1], [Define if $3 is used.])])
    AM_CONDITIONAL([HAVE_$2], [test "$with_$1" = yes])])
CBONE_OPTIONAL([netcdf], [NETCDF], [netcdf], [.nc files])
CBONE_OPTIONAL([mpi], [MPI], [ompi-c], [runs under mpirun])
AS_IF([test "$with_mpi" = no], [with_petsc=no])
CBONE_OPTIONAL([petsc], [PETSC], [PETSc], [the petsc solver])

dnl The tests that mostly wait on other programs are left out of a sanitized build.
AS_CASE([$CFLAGS], [*-fsanitize=*], [sanitized=yes], [sanitized=no])
AM_CONDITIONAL([SANITIZED], [test $sanitized = yes])
AM_CONDITIONAL([TEST_RANKS], [test "$with_mpi" = yes && test $sanitized = no])

AC_CONFIG_FILES([Makefile cbone.pc cbone-uninstalled.pc])
AC_OUTPUT
