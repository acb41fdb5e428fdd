// The backend's routines with nothing around them. It is an addon so that both sides share one pool of threads.
#include <dlfcn.h>
#include <node_api.h>

static void* library;

static void* contents(napi_env env, napi_value array) {
  void* data = NULL;
  napi_get_typedarray_info(env, array, NULL, NULL, &data, NULL, NULL);
  return data;
}

/** Reads (n, ...arrays), and returns n. */
static int arguments(napi_env env, napi_callback_info info, napi_value values[4]) {
  size_t count = 4;
  int n = 0;
  napi_get_cb_info(env, info, &count, values, NULL, NULL);
  napi_get_value_int32(env, values[0], &n);
  return n;
}

static napi_value dgemm(napi_env env, napi_callback_info info) {
  typedef void Dgemm(char*, char*, int*, int*, int*, double*, double*, int*, double*, int*, double*, double*, int*,
                     size_t, size_t);
  napi_value values[4];
  int n = arguments(env, info, values);
  double one = 1, zero = 0, *a = contents(env, values[1]), *b = contents(env, values[2]);
  ((Dgemm*)dlsym(library, "dgemm_"))("N", "N", &n, &n, &n, &one, a, &n, b, &n, &zero, contents(env, values[3]), &n, 1,
                                     1);
  return values[3];
}

static napi_value dgetrf(napi_env env, napi_callback_info info) {
  typedef void Dgetrf(int*, int*, double*, int*, int*, int*);
  napi_value values[4];
  int n = arguments(env, info, values), status = 0;
  ((Dgetrf*)dlsym(library, "dgetrf_"))(&n, &n, contents(env, values[1]), &n, contents(env, values[2]), &status);
  return values[1];
}

NAPI_MODULE_INIT() {
  library = dlopen(LIBRARY, RTLD_LAZY | RTLD_NOLOAD);
  const napi_property_descriptor functions[] = {{.utf8name = "dgemm", .method = dgemm},
                                                {.utf8name = "dgetrf", .method = dgetrf}};
  napi_define_properties(env, exports, 2, functions);
  return exports;
}
