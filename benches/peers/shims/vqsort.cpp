// Highway's vqsort behind C functions, for the race.

#include <cstddef>
#include <cstdint>

#include "hwy/contrib/sort/vqsort.h"

static const hwy::Sorter sorter;

#define EXPORT(name, Key) \
    extern "C" void peer_vqsort_##name(Key *keys, size_t len) { sorter(keys, len, hwy::SortAscending()); }

EXPORT(u32, uint32_t)
EXPORT(i32, int32_t)
EXPORT(f32, float)
EXPORT(u64, uint64_t)
EXPORT(i64, int64_t)
EXPORT(f64, double)
