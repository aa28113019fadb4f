#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// Bytes or little-endian doubles, compressed with zlib, after their count as eight bytes.
namespace panelqc {

[[nodiscard]] std::string pack(std::span<const double> numbers);
[[nodiscard]] std::vector<double> unpack(std::string_view blob);

[[nodiscard]] std::string pack_text(std::string_view text);
[[nodiscard]] std::string unpack_text(std::string_view blob);

}  // namespace panelqc
