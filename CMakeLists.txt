# Builds the addon with cmake-js, as binding.gyp does with node-gyp: npx cmake-js build [--CDOPTION=ON]
cmake_minimum_required(VERSION 3.18)
set(CMAKE_OSX_DEPLOYMENT_TARGET 13.3 CACHE STRING "The oldest macOS that the addon runs on")
project(lapack_native LANGUAGES CXX)

option(LAPACK_NATIVE_WERROR "Treat warnings as errors" OFF)
option(LAPACK_NATIVE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

find_program(NODE node REQUIRED)
execute_process(
  COMMAND ${NODE} scripts/addon-sources.js
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  OUTPUT_VARIABLE sources OUTPUT_STRIP_TRAILING_WHITESPACE
  RESULT_VARIABLE failed)
if(failed OR NOT EXISTS ${PROJECT_SOURCE_DIR}/addon/generated)
  message(FATAL_ERROR "The addon's sources are incomplete. Run `npm run setup`, which generates some of them.")
endif()
string(REGEX REPLACE "[\r\n]+" ";" sources "${sources}")
# Only to configure again when a source is added or removed.
file(GLOB_RECURSE watched CONFIGURE_DEPENDS addon/*.cc)

add_library(lapack_native MODULE ${sources} ${CMAKE_JS_SRC})
set_target_properties(lapack_native PROPERTIES
  PREFIX ""
  SUFFIX ".node"
  CXX_STANDARD 20
  CXX_STANDARD_REQUIRED ON
  CXX_EXTENSIONS OFF
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(lapack_native PRIVATE addon)
target_include_directories(lapack_native SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(lapack_native PRIVATE
  NAPI_VERSION=8 NAPI_DISABLE_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)

find_package(Threads REQUIRED)
target_link_libraries(lapack_native PRIVATE Threads::Threads ${CMAKE_DL_LIBS} ${CMAKE_JS_LIB})

if(WIN32)
  target_compile_definitions(lapack_native PRIVATE NOMINMAX WIN32_LEAN_AND_MEAN)
elseif(APPLE)
  target_link_options(lapack_native PRIVATE "LINKER:-undefined,dynamic_lookup")
endif()

# Contraction into fused multiply-adds would break the error-free transformations.
if(MSVC)
  target_compile_options(lapack_native PRIVATE /EHsc /fp:precise /utf-8 /W3 $<$<BOOL:${LAPACK_NATIVE_WERROR}>:/WX>)
  # The import library of Node-API, which cmake-js describes and leaves to be made.
  if(CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
    execute_process(
      COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
else()
  target_compile_options(lapack_native PRIVATE
    -ffp-contract=off -fno-math-errno -Wall -Wextra $<$<BOOL:${LAPACK_NATIVE_WERROR}>:-Werror>)
endif()

# Node is not built with them, so run it with LD_PRELOAD="$(c++ -print-file-name=libasan.so) libstdc++.so.6".
if(LAPACK_NATIVE_SANITIZE)
  if(MSVC)
    message(FATAL_ERROR "LAPACK_NATIVE_SANITIZE needs GCC or Clang.")
  endif()
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(lapack_native PRIVATE ${sanitizers} -O1 -g1 -fno-omit-frame-pointer)
  target_link_options(lapack_native PRIVATE ${sanitizers})
endif()
