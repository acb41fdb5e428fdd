// Copies between a caller's array and the column-major copy that a routine works on.
#pragma once

#include <cstddef>

#include "call/footprint.h"

namespace lapack_native {

/** Between footprints of one shape. What lies between the runs is left alone. */
void copyRuns(const Footprint& from, const Footprint& to);

/** Element i of run j becomes element j of run i. */
void transposeRuns(const Footprint& from, const Footprint& to, std::size_t element);

/** Packs by rows an upper triangle that is packed by columns, or the reverse. A lower one goes the opposite way. */
void transposePacked(const std::byte* from, std::byte* to, std::size_t n, std::size_t element, bool fromGrowingRuns);

}  // namespace lapack_native
