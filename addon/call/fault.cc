#include "call/fault.h"

#include <new>
#include <stdexcept>

#include "backend/library.h"
#include "memory/available.h"

namespace lapack_native {

Fault currentFault() {
  try {
    throw;
  } catch (const Fault& fault) {
    return fault;
  } catch (const backend::Missing& missing) {
    return Fault("missing", -1, -1, missing.what());
  } catch (const memory::Shortage& shortage) {
    return Fault("memory", -1, -1, shortage.what());
  } catch (const std::bad_alloc&) {
    return Fault("memory");
  } catch (const std::length_error&) {
    return Fault("memory");
  } catch (const std::exception& error) {
    return Fault("internal", -1, -1, error.what());
  } catch (...) {
    // Left alone, it would end the process.
    return Fault("internal", -1, -1, "a native routine failed in a way that it does not report");
  }
}

}  // namespace lapack_native
