#include <cbone/forms/elliptic.h>

const CboneForm cbone_elliptic = {.size = sizeof(CboneForm), .name = "elliptic"};
