#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "metrology/edid.hpp"

namespace panelqc {

// Pairs of hex digits and nothing else.
[[nodiscard]] std::optional<Bytes> parse_hex(std::string_view digits);

// The whole blocks of an EDID file: binary, plain hex, or a tool's dump with offsets and text around the bytes.
// Throws InputError.
[[nodiscard]] Bytes read_edid_bytes(std::string_view content, const std::string& file);

}  // namespace panelqc
