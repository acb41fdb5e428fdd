// Keeps the backend and the rest of the process apart: neither gets the other's BLAS. The backend's symbols are local,
// and its calls by name are bound here instead of by the loader.
#pragma once

#include <string>

#include "backend/dynamic.h"
#include "backend/library-set.h"

namespace lapack_native::backend {

/** How to open one of the backend's libraries, so that it binds to no other BLAS while it loads. */
dynamic::Scope scopeFor(const std::string& path);

/** Whether an OpenBLAS has been bound to another's kernels all the same. */
bool isCaptured(const LibrarySet& libraries);

/** Binds the calls that the loader has left until their first use, when it might find another's BLAS, or none. */
void completeLinks(const LibrarySet& libraries);

/** False for MKL, and where libraries are not ELF. */
bool canRedirect(const LibrarySet& libraries);

/** Sends each call to the addon's hook or repair if it has one, and otherwise to the first library that can take it. */
void redirectCalls(const LibrarySet& libraries);

/**
 * OpenBLAS stops its threads before a fork, even in the middle of a job, which then never ends. Node forks only to
 * execute another program, so the child has no use for that. Returns whether the handler is gone.
 */
bool dropForkHandler(const LibrarySet& libraries);

}  // namespace lapack_native::backend
