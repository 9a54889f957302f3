#include <cbone/forms/eigen.h>

const CboneForm cbone_eigen = {.size = sizeof(CboneForm), .name = "eigen"};
