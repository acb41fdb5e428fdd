// glibc 2.35 gave `hypot` a new version, and the addon needs nothing else from after 2.34. Calling the old one lets an
// addon that was built on Debian 12 load on RHEL 9 and Amazon Linux 2023.
#if __has_include(<features.h>)
#include <features.h>
#endif

#if defined(__GLIBC__) && defined(__LP64__) && (defined(__x86_64__) || defined(__aarch64__))

#ifdef __x86_64__
#define FIRST_VERSION "GLIBC_2.2.5"
#else
#define FIRST_VERSION "GLIBC_2.17"
#endif

__asm__(".symver firstHypot, hypot@" FIRST_VERSION);
__asm__(".symver firstHypotf, hypotf@" FIRST_VERSION);
__asm__(".hidden hypot\n.hidden hypotf");

extern "C" {
double firstHypot(double x, double y);
float firstHypotf(float x, float y);

double hypot(double x, double y) { return firstHypot(x, y); }
float hypotf(float x, float y) { return firstHypotf(x, y); }
}

#endif
