#include "backend/hooks.h"

#include <cctype>
#include <cstddef>
#include <cstdlib>

namespace lapack_native::backend {
namespace {

void record(const char* routine, std::size_t length, int position) {
  Complaint& mine = complaint();
  if (mine.position != 0) return;
  std::size_t i = 0;
  for (; i < length && i + 1 < sizeof mine.routine && routine[i] > ' '; ++i) {
    mine.routine[i] = static_cast<char>(std::tolower(routine[i]));
  }
  mine.routine[i] = '\0';
  mine.position = position == 0 ? -1 : std::abs(position);
}

// OpenBLAS passes the length as an int, so only its low half means anything.
void xerbla(const char* routine, const int* position, int length) {
  record(routine, static_cast<std::size_t>(length), *position);
}

void cblasXerbla(int position, const char* routine, const char*, ...) {
  record(routine, sizeof Complaint::routine, position);
}

void lapackeXerbla(const char* routine, int info) { record(routine, sizeof Complaint::routine, info); }

}  // namespace

void* hookFor(std::string_view symbol) {
  if (symbol == "xerbla_") return reinterpret_cast<void*>(&xerbla);
  if (symbol == "cblas_xerbla") return reinterpret_cast<void*>(&cblasXerbla);
  return symbol == "LAPACKE_xerbla" ? reinterpret_cast<void*>(&lapackeXerbla) : nullptr;
}

}  // namespace lapack_native::backend
