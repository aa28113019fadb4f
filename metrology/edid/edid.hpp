#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/panel/light.hpp"
#include "core/panel/panel.hpp"
#include "core/panel/video.hpp"

namespace panelqc {

inline constexpr std::size_t edid_block_size = 128;
inline constexpr std::array<std::uint8_t, 8> edid_header{0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};

struct Edid {
  std::string manufacturer;
  int product_code{};
  std::string version;
  bool checksum_ok{};
  std::optional<VideoTiming> timing;           // The base block's first, or else the one that an extension prefers.
  std::vector<VideoTiming> extension_timings;  // The timings of DisplayID and CTA-861, with the preferred ones first.
  Chromaticity red;
  Chromaticity green;
  Chromaticity blue;
  Chromaticity white;
  std::vector<std::string> text;
  std::vector<std::string> problems;  // Faults in the bytes themselves.
  int missing_blocks{};  // These blocks were declared, but not read. That is the reader's doing, and not the panel's.

  [[nodiscard]] std::vector<std::pair<std::string, Chromaticity>> colours() const {
    return {{"red", red}, {"green", green}, {"blue", blue}, {"white", white}};
  }
};

// Needs at least the base block.
[[nodiscard]] Edid decode_edid(std::span<const std::uint8_t> bytes);

// Why this is not the panel that was ordered. Genuine panels differ in dates, revisions and colours, so only the maker,
// the product code, the text and the resolution count.
[[nodiscard]] std::vector<std::string> identity_problems(const Edid& edid, const PanelSpec& panel);

}  // namespace panelqc
