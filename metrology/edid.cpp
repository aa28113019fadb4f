#include "metrology/edid.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include <fmt/format.h>

// Offsets and bit fields follow VESA E-EDID 1.4, section 3.
namespace panelqc {
namespace {

using Span = std::span<const std::uint8_t>;

constexpr std::size_t descriptor_size = 18;
constexpr std::size_t first_descriptor = 0x36;
constexpr std::size_t extension_count = 0x7E;

int bits(int byte, int lowest, int count) { return (byte >> lowest) & ((1 << count) - 1); }

std::string manufacturer_of(Span base) {
  const int packed = base[8] << 8 | base[9];
  const auto letter = [&](int lowest) { return static_cast<char>('@' + bits(packed, lowest, 5)); };
  return {letter(10), letter(5), letter(0)};
}

// Red, green, blue and white in turn: ten bits for each coordinate.
Chromaticity colour_of(Span base, int index) {
  const auto coordinate = [&](int n) {
    return (base[0x1B + n] << 2 | bits(base[0x19 + n / 4], 6 - 2 * (n % 4), 2)) / 1024.0;
  };
  return {coordinate(2 * index), coordinate(2 * index + 1)};
}

VideoTiming timing_of(Span d) {
  const int width = d[2] | bits(d[4], 4, 4) << 8;
  const int height = d[5] | bits(d[7], 4, 4) << 8;
  return {.pixel_clock = {(d[0] | d[1] << 8) * 1e4},
          .horizontal = {.active = width,
                         .front_porch = d[8] | bits(d[11], 6, 2) << 8,
                         .sync = d[9] | bits(d[11], 4, 2) << 8,
                         .total = width + (d[3] | bits(d[4], 0, 4) << 8),
                         .sync_positive = bits(d[17], 1, 1) == 1},
          .vertical = {.active = height,
                       .front_porch = bits(d[10], 4, 4) | bits(d[11], 2, 2) << 4,
                       .sync = bits(d[10], 0, 4) | bits(d[11], 0, 2) << 4,
                       .total = height + (d[6] | bits(d[7], 0, 4) << 8),
                       .sync_positive = bits(d[17], 2, 1) == 1}};
}

std::string leading_text(Span bytes) {
  return {bytes.begin(), std::ranges::find_if(bytes, [](std::uint8_t byte) { return byte < 0x20 || byte > 0x7E; })};
}

// Dell's layout packs a five-character part number, a revision byte and the maker's model into one string.
void add_text(Span payload, std::vector<std::string>& text) {
  constexpr std::size_t part_number_length = 5;
  const auto first = leading_text(payload);
  const auto model = first.size() == part_number_length ? leading_text(payload.subspan(part_number_length + 1)) : "";
  for (const auto& piece : {first, model}) {
    if (!trim(piece).empty()) {
      text.push_back(piece.substr(0, piece.find_last_not_of(' ') + 1));
    }
  }
}

void read_descriptors(Span base, Edid& edid) {
  for (std::size_t at = first_descriptor; at < extension_count; at += descriptor_size) {
    const auto descriptor = base.subspan(at, descriptor_size);
    const auto tag = descriptor[3];
    if (descriptor[0] != 0 || descriptor[1] != 0) {
      const auto timing = timing_of(descriptor);
      if (!edid.timing && timing.horizontal.active > 0 && timing.vertical.active > 0) {
        edid.timing = timing;
      }
    } else if (tag == 0xFC || tag == 0xFE || tag == 0xFF) {
      add_text(descriptor.subspan(5), edid.text);
    }
  }
}

std::vector<std::string> differences(const Edid& edid, const EdidIdentity& wanted) {
  std::vector<std::string> problems;
  if (edid.manufacturer != wanted.manufacturer) {
    problems.push_back(fmt::format("the manufacturer is {}, not {}", edid.manufacturer, wanted.manufacturer));
  }
  if (edid.product_code != wanted.product_code) {
    problems.push_back(
        fmt::format("the product code is 0x{:04X}, not 0x{:04X}", edid.product_code, wanted.product_code));
  }
  const auto present = [&](const std::string& text) {
    return std::ranges::any_of(edid.text, [&](const std::string& found) { return trim(found) == text; });
  };
  if (!std::ranges::all_of(wanted.text, present)) {
    problems.push_back(
        fmt::format(R"(the text is "{}", not "{}")", fmt::join(edid.text, ", "), fmt::join(wanted.text, ", ")));
  }
  return problems;
}

}  // namespace

Edid decode_edid(Span bytes) {
  constexpr std::array<std::uint8_t, 8> header{0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};
  const auto base = bytes.first(edid_block_size);
  Edid edid{.manufacturer = manufacturer_of(base),
            .product_code = base[0x0A] | base[0x0B] << 8,
            .version = fmt::format("{}.{}", base[0x12], base[0x13]),
            .checksum_ok = true,
            .red = colour_of(base, 0),
            .green = colour_of(base, 1),
            .blue = colour_of(base, 2),
            .white = colour_of(base, 3)};
  read_descriptors(base, edid);
  if (!std::ranges::equal(base.first(header.size()), header)) {
    edid.problems.emplace_back("the header is not 00 FF FF FF FF FF FF 00");
  }
  const std::size_t declared = 1 + base[extension_count];
  const std::size_t blocks = std::min(declared, bytes.size() / edid_block_size);
  edid.missing_blocks = static_cast<int>(declared - blocks);
  for (std::size_t index = 0; index < blocks; ++index) {
    const auto block = bytes.subspan(index * edid_block_size, edid_block_size);
    if (std::accumulate(block.begin(), block.end(), 0) % 256 != 0) {
      edid.checksum_ok = false;
      edid.problems.push_back(fmt::format("the checksum of block {} is wrong", index));
    }
  }
  return edid;
}

std::vector<std::string> identity_problems(const Edid& edid, const PanelSpec& panel) {
  std::optional<std::vector<std::string>> nearest;
  for (const auto& identity : panel.identities) {
    if (auto problems = differences(edid, identity); !nearest || problems.size() < nearest->size()) {
      nearest = std::move(problems);
    }
  }
  auto problems = nearest.value_or(std::vector<std::string>{});
  // Some genuine panels keep their timing in an extension, and then the base block says nothing either way.
  if (edid.timing && edid.timing->resolution() != panel.pixels) {
    problems.push_back(
        fmt::format("the resolution is {}, not {}", to_string(edid.timing->resolution()), to_string(panel.pixels)));
  }
  return problems;
}

}  // namespace panelqc
