#pragma once

namespace lapack_native::memory {

/** The bytes that this process can still touch: the least that the machine and each container around it allow. */
double freeBytes();

}  // namespace lapack_native::memory
