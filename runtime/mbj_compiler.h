/* What the runtime asks of compilers: linkage, inlining and vectors. Not part of the public API. */
#ifndef MBJ_COMPILER_H
#define MBJ_COMPILER_H

/* A shared library, as an Android game is, then neither exports the private functions nor calls
 * them through its table of symbols. C++ would hide the types too, and warn of each use. */
#if defined(__cplusplus)
#define MBJ_BEGIN_PRIVATE extern "C" {
#define MBJ_END_PRIVATE }
#elif defined(__GNUC__) && (defined(__ELF__) || defined(__APPLE__))
#define MBJ_BEGIN_PRIVATE _Pragma("GCC visibility push(hidden)")
#define MBJ_END_PRIVATE _Pragma("GCC visibility pop")
#else
#define MBJ_BEGIN_PRIVATE
#define MBJ_END_PRIVATE
#endif

#if defined(__GNUC__)
#define MBJ_ALWAYS_INLINE static inline __attribute__((always_inline))
#define MBJ_NEVER_INLINE static __attribute__((noinline, unused))
#else
#define MBJ_ALWAYS_INLINE static inline
#define MBJ_NEVER_INLINE static
#endif

/* Which vector instructions the hot loops use. */
#if !defined(MBJ_NO_SIMD) && (defined(__SSE2__) || defined(_M_X64))
#define MBJ_USES_SSE2 1
#else
#define MBJ_USES_SSE2 0
#endif
#if !defined(MBJ_NO_SIMD) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#define MBJ_USES_NEON 1
#else
#define MBJ_USES_NEON 0
#endif

/* For helpers of hot loops that are called from too many places to inline in a small build. */
#if defined(__OPTIMIZE_SIZE__)
#define MBJ_HOT static inline
#else
#define MBJ_HOT MBJ_ALWAYS_INLINE
#endif

#endif
