/* Numbers as text, the same in every locale. */
#ifndef CORE_IO_NUMBER_H
#define CORE_IO_NUMBER_H

#include <cbone/input.h>

typedef struct {
    char text[32];
} CbDigits;

/* Digits that read back as exactly x, and no more than needed up to 15. */
CbDigits cb_exact_digits(double x);
/* x to that many significant digits. */
CbDigits cb_digits(double x, int significant);
/* "1.5 GB" */
CbDigits cb_byte_size(double bytes);

/* Whether all of `text` is one number. */
bool cb_is_number(const char *text, bool decimal_comma, double *value);

#endif
