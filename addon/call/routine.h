// What the addon knows of a routine, and how JavaScript describes one call of it. lib/backend/frame.ts is the other
// half.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "backend/function.h"

namespace lapack_native {

inline constexpr std::size_t kMostParameters = 48;
inline constexpr std::size_t kMostArrays = 24;

/** The frame is an array of doubles with a slot for each parameter, and one more for the function's value. */
namespace slot {
inline constexpr std::size_t kSize = 16;
// An array's footprint, in elements. A scalar has (re, im) in the first two places, and a workspace its least length.
inline constexpr std::size_t kRun = 0, kRuns = 1, kStride = 2, kMode = 3;
// The leading dimension of a transposed copy, or the order of a packed triangle.
inline constexpr std::size_t kOrder = 4;
// The slack of a padded copy or a workspace, or the place in a workspace of an argument that lives there.
inline constexpr std::size_t kExtra = 5;
// The element from which the routine is given a shifted array.
inline constexpr std::size_t kShift = 6;
// The contents of an inline array.
inline constexpr std::size_t kContents = 8, kContentBytes = 64;
}  // namespace slot

inline constexpr std::size_t kFrameSize = (kMostParameters + 1) * slot::kSize;

/** How one call uses an array. 0: not at all. */
namespace mode {
inline constexpr unsigned kRead = 1;
inline constexpr unsigned kWritten = 2;
// Allocated for this call, so nobody else can reach it.
inline constexpr unsigned kFresh = 4;
// Fresh, and so small that it is returned in the frame: V8 is slow to give the address of a tiny array.
inline constexpr unsigned kInline = 8;
inline constexpr unsigned kTransposed = 16;
inline constexpr unsigned kUpperByRows = 32;
inline constexpr unsigned kLowerByRows = 64;
// An input that the routine changes and puts back.
inline constexpr unsigned kRestored = 128;
// Its contents were checked, so a job needs its own copy even of shared memory.
inline constexpr unsigned kChecked = 256;
// It has slack. If this is the only bit, the array is empty and the routine gets just the slack.
inline constexpr unsigned kPadded = 512;
// A vector with a negative increment.
inline constexpr unsigned kBackward = 1024;
inline constexpr unsigned kShifted = 2048;
// OpenBLAS keeps a vector as long as its longer side for each thread, all in one buffer of a fixed size.
inline constexpr unsigned kPerThread = 8192;
// OpenBLAS's threaded LU shares its columns between the threads, and each packs a panel of its share into such a
// buffer.
inline constexpr unsigned kPanels = 16384;
// An output that the routine reads before it has written it.
inline constexpr unsigned kCleared = 32768;
}  // namespace mode

struct Parameter {
  enum class Kind : char { value = 'v', pointer = 'p', array = 'a', workspace = 'w', selector = 'f' };
  enum class Overread : char { none = '?', element = 'e', stride = 's' };

  Kind kind;
  /** The signature letter of the scalar, or of an element. */
  char type;
  /** For a workspace whose length is asked of the routine: the parameter that holds the length. */
  int length = -1;
  /** For an argument that is not passed: the workspace in which it lives. */
  int home = -1;
  /** An array that this one may be. */
  int alias = -1;
  /** For a selector: whether it is given an eigenvalue as a quotient. */
  bool quotient = false;
  /** How far past the array the backend may read. */
  Overread overread = Overread::none;
};

struct Routine {
  Function function;
  /** Those that are passed come first, in order. */
  std::vector<Parameter> parameters;
  std::size_t arrayCount = 0;
  bool hasWorkspace = false;
};

constexpr std::size_t sizeOf(char type) {
  switch (type) {
    case 'h':
      return 1;
    case 'i':
    case 's':
      return 4;
    case 'z':
      return 16;
    default:
      return 8;
  }
}

/** Finds the function in the addon or the backend. Throws backend::Missing, or std::logic_error for a wrong signature.
 */
Function resolve(const std::string& symbol, const std::string& signature, bool provided);

}  // namespace lapack_native
