#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace panelqc {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

// Throws InputError if the file cannot be read or is longer than `limit` bytes.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t limit);

// Empty if there is no such file.
[[nodiscard]] std::string first_line_of(const std::filesystem::path& path);

// Makes the folder if need be. The file appears whole or not at all. Throws StationFault.
void write_file(const std::filesystem::path& path, std::string_view bytes);

// What the system's last failed call has to say.
[[nodiscard]] std::string last_system_error();

}  // namespace panelqc
