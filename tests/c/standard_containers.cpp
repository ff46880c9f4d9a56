// The C library from C++, on the standard library's containers and complex numbers.
#include <sunder.h>

#include <complex>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

static void check(int status) {
    if (status != SUNDER_OK) throw std::runtime_error(sunder_last_error());
}

int main() {
    std::vector<std::complex<double>> signal{1, 2, 3, 4};
    const std::size_t length = signal.size();
    sunder_fft_plan *raw;
    check(sunder_fft_plan_create(&raw, SUNDER_C64, 1, &length, 1));
    std::unique_ptr<sunder_fft_plan, decltype(&sunder_fft_plan_destroy)> plan(raw, sunder_fft_plan_destroy);
    check(sunder_fft_forward(plan.get(), signal.data(), signal.data()));

    std::vector<std::int32_t> keys{3, -1, 2};
    check(sunder_sort_i32(keys.data(), keys.size()));

    const bool right = signal == decltype(signal){10, {-2, 2}, -2, {-2, -2}} && keys == decltype(keys){-1, 2, 3};
    std::cout << "test C++ ... " << (right ? "ok" : "FAILED") << '\n';
    return !right;
}
