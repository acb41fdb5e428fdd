// Lets one template serve many routines, by taking their long lists of arguments in groups.
#pragma once

#include <string>
#include <tuple>
#include <utility>

#include "backend/function.h"

namespace lapack_native::precise {

/** A group is an aggregate that lists the types of its members as `Parts`. Any other type is a group of one. */
template <class Group>
auto partsOfGroup() {
  if constexpr (requires { typename Group::Parts; }) {
    return typename Group::Parts{};
  } else {
    return std::tuple<Group>{};
  }
}

template <class Group, class... Parts>
Group takeGroup(const Value*& next, std::tuple<Parts...>) {
  return Group{(next++)->as<Parts>()...};
}

template <auto kFunction, class Result, class... Groups, class... Parts>
auto ungrouped(Result (*)(Groups...), std::tuple<Parts...>) {
  return +[](Parts... parts) -> Result {
    Value values[sizeof...(Parts)];
    Value* slot = values;
    ((slot++)->set(parts), ...);
    const Value* next = values;
    // Braces are evaluated from left to right.
    return std::apply(kFunction, std::tuple<Groups...>{takeGroup<Groups>(next, partsOfGroup<Groups>())...});
  };
}

/** Offers a function of groups as the routine whose declaration lists their members one after another. */
template <auto kFunction>
void provideGrouped(const std::string& name) {
  [&]<class Result, class... Groups>(Result (*function)(Groups...)) {
    provide(name, ungrouped<kFunction>(function, std::tuple_cat(partsOfGroup<Groups>()...)));
  }(kFunction);
}

}  // namespace lapack_native::precise
