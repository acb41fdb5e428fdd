#include "kernels/table.h"

#define KERNELS_FILE "kernels/table-entries.h"
#include "kernels/each-target.h"

namespace lapack_native::kernels {

const Table& table() {
  static const Table& chosen = FOR_THIS_CPU(kTable);
  return chosen;
}

}  // namespace lapack_native::kernels
