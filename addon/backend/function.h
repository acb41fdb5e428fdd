// Calls a C function of any signature from an array of values, and lists the routines that the addon itself provides.
#pragma once

#include <complex>
#include <cstddef>
#include <cstring>
#include <string>
#include <type_traits>
#include <utility>

#include "backend/scalar.h"

namespace lapack_native {

/** Room for any argument or result. */
struct Value {
  alignas(8) unsigned char bytes[16];

  template <class T>
  T as() const {
    T value;
    std::memcpy(static_cast<void*>(&value), bytes, sizeof value);
    return value;
  }
  template <class T>
  void set(T value) {
    std::memcpy(bytes, &value, sizeof value);
  }
};

/** A type's letter in a signature, which lists the result and then each argument. */
template <class T>
constexpr char signatureLetter() {
  if constexpr (std::is_void_v<T>) {
    return 'v';
  } else if constexpr (std::is_pointer_v<T>) {
    return 'p';
  } else if constexpr (std::is_same_v<T, char>) {
    return 'h';
  } else if constexpr (std::is_same_v<T, Int>) {
    return 'i';
  } else if constexpr (std::is_same_v<T, std::size_t>) {
    return 'l';
  } else {
    return kPrecision<T>;
  }
}

using Invoker = void (*)(void* function, const Value* arguments, Value* result);

template <class Result, class... Arguments>
struct Signature {
  static constexpr char kLetters[] = {signatureLetter<Result>(), signatureLetter<Arguments>()..., '\0'};

  static void invoke(void* function, const Value* arguments, Value* result) {
    [&]<std::size_t... k>(std::index_sequence<k...>) {
      const auto typed = reinterpret_cast<Result (*)(Arguments...)>(function);
      if constexpr (std::is_void_v<Result>) {
        typed(arguments[k].template as<Arguments>()...);
      } else {
        result->set(typed(arguments[k].template as<Arguments>()...));
      }
    }(std::index_sequence_for<Arguments...>{});
  }
};

struct Function {
  void* address = nullptr;
  Invoker invoke = nullptr;
  const char* signature = "";
};

void provideFunction(const std::string& name, const Function& function);

/** Null if the addon provides no such routine. */
const Function* findProvided(const std::string& name);

/**
 * Offers a C++ function as the routine `name`, for a declaration that says `via addon`. Call it from a static
 * initialiser. The function takes what the declaration lists: input scalars by value (Int, char for a letter, Int for a
 * logical), everything else by pointer, and no layout. It returns `info` or its value, and may throw std::bad_alloc and
 * backend::Missing. The two signatures are compared when the routine is first used.
 */
template <class Result, class... Arguments>
void provide(const std::string& name, Result (*function)(Arguments...)) {
  using Type = Signature<Result, Arguments...>;
  provideFunction(name, {reinterpret_cast<void*>(function), &Type::invoke, Type::kLetters});
}

/** Calls `provideAll(T{}, letter)` for each of the four element types. Its result initialises a static. */
template <class Provider>
bool forEachPrecision(Provider provideAll) {
  provideAll(float{}, std::string("s"));
  provideAll(double{}, std::string("d"));
  provideAll(std::complex<float>{}, std::string("c"));
  provideAll(std::complex<double>{}, std::string("z"));
  return true;
}

}  // namespace lapack_native
