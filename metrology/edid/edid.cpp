#include "metrology/edid/edid.hpp"

#include <algorithm>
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

// Types I and VII of VESA DisplayID differ only in the unit of their clock. Each number is stored less one.
VideoTiming displayid_timing(Span d, double clock_unit) {
  const auto number = [&](std::size_t at) { return (d[at] | d[at + 1] << 8) + 1; };
  const auto porch = [&](std::size_t at) { return (d[at] | bits(d[at + 1], 0, 7) << 8) + 1; };
  const auto axis = [&](std::size_t at) {
    return decltype(VideoTiming::horizontal){.active = number(at),
                                             .front_porch = porch(at + 4),
                                             .sync = number(at + 6),
                                             .total = number(at) + number(at + 2),
                                             .sync_positive = bits(d[at + 5], 7, 1) == 1};
  };
  return {
      .pixel_clock = {((d[0] | d[1] << 8 | d[2] << 16) + 1) * clock_unit}, .horizontal = axis(4), .vertical = axis(12)};
}

void read_displayid(Span block, std::vector<VideoTiming>& timings) {
  constexpr std::uint8_t type_1 = 0x03;
  constexpr std::uint8_t type_7 = 0x22;
  std::ptrdiff_t preferred = 0;
  auto rest = block.subspan(5, std::min<std::size_t>(block[2], 121));
  while (rest.size() >= 3 && rest.size() >= 3U + rest[2]) {
    const auto tag = rest[0];
    const std::size_t size = 20 + (tag == type_7 ? bits(rest[1], 4, 3) : 0);
    for (auto data = rest.subspan(3, rest[2]); (tag == type_1 || tag == type_7) && data.size() >= size;
         data = data.subspan(size)) {
      timings.insert(bits(data[3], 7, 1) == 1 ? timings.begin() + preferred++ : timings.end(),
                     displayid_timing(data, tag == type_1 ? 1e4 : 1e3));
    }
    rest = rest.subspan(3U + rest[2]);
  }
}

void read_extension(Span block, std::vector<VideoTiming>& timings) {
  constexpr std::uint8_t cta_861 = 0x02;
  constexpr std::uint8_t displayid = 0x70;
  if (block[0] == displayid) {
    read_displayid(block, timings);
  } else if (block[0] == cta_861 && block[2] >= 4) {
    for (std::size_t at = block[2]; at + descriptor_size < edid_block_size && (block[at] | block[at + 1]) != 0;
         at += descriptor_size) {
      timings.push_back(timing_of(block.subspan(at, descriptor_size)));
    }
  }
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
  if (!std::ranges::equal(base.first(edid_header.size()), edid_header)) {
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
    } else if (index > 0) {
      read_extension(block, edid.extension_timings);
    }
  }
  if (!edid.timing && !edid.extension_timings.empty()) {
    edid.timing = edid.extension_timings.front();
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
  // The base block cannot hold more than 4095 pixels or 655 MHz, so a panel's own timing may be in an extension.
  const auto& further = edid.extension_timings;
  const auto pixels = [](const VideoTiming& timing) {
    return timing.horizontal.active * static_cast<long>(timing.vertical.active);
  };
  const auto largest = std::ranges::max_element(further, {}, pixels);
  const bool in_extension = edid.timing && largest != further.end() && largest->resolution() == panel.pixels &&
                            pixels(*largest) > pixels(*edid.timing);
  if (edid.timing && edid.timing->resolution() != panel.pixels && !in_extension) {
    problems.push_back(
        fmt::format("the resolution is {}, not {}", to_string(edid.timing->resolution()), to_string(panel.pixels)));
  }
  return problems;
}

}  // namespace panelqc
