//! Matrix products: cache-blocked gemm, Strassen and exact arithmetic.
