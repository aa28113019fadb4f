#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// Little-endian doubles, compressed with zlib, after their count as eight bytes.
namespace panelqc {

[[nodiscard]] std::string pack(std::span<const double> numbers);
[[nodiscard]] std::vector<double> unpack(std::string_view blob);

}  // namespace panelqc
