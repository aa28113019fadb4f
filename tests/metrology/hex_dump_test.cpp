#include "metrology/hex_dump.hpp"

#include <fmt/format.h>

#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

// With a second block of zeros, which tools fold into a star.
Bytes some_edid() {
  auto bytes = sim::build_edid(load_panel(open_source(FileKind::panel, "B156XTN04.1")), 0);
  bytes.resize(256);
  return bytes;
}

std::string lines(const std::function<std::string(std::size_t, std::span<const std::uint8_t>)>& line) {
  const auto bytes = some_edid();
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 16) {
    text += line(at, std::span{bytes}.subspan(at, 16)) + "\n";
  }
  return text;
}

}  // namespace

TEST_CASE("an EDID reads the same as a binary and in od's formats") {
  const auto bytes = some_edid();
  const Folder folder;
  folder.write("edid.bin", {bytes.begin(), bytes.end()});
  CHECK(read_edid_bytes(folder.read("edid.bin"), "f") == bytes);
  for (const auto& command : std::vector<Arguments>{{"od", "-Ax", "-tx1z"},
                                                    {"od", "-tx1"},
                                                    {"od", "-x"},
                                                    {"od", "-Ad", "-tx1", "-w8"},
                                                    {"od", "-An", "-v", "-tx1"}}) {
    const auto dump = Process{folder, command, folder.read("edid.bin")}.wait().out;
    CAPTURE(dump);
    CHECK(read_edid_bytes(dump, "f") == bytes);
  }
}

TEST_CASE("an EDID reads the same amid other tools' text") {
  const auto spaced = lines([](auto, auto row) { return fmt::format("{:02x}", fmt::join(row, " ")); });
  for (const auto& dump :
       {replace_all(upper(spaced), "\n", "\r\n"), replace_all(spaced, " ", "\n"),
        "edid-decode (hex):\n\n" + spaced + "\n----------------\n\nBlock 0, Base EDID:\n",
        "LVDS-1 connected\n\tEDID:\n" +
            lines([](auto, auto row) { return fmt::format("\t\t{:02x}", fmt::join(row, "")); }) + "\tBACKLIGHT: 15\n",
        "     0  1  2  3\n" + lines([](auto at, auto row) {
          return fmt::format("{:02x}: {:02x}    ab cd", at, fmt::join(row, " ")).substr(0, at == 0 ? 51 : 99);
        }),
        lines([](auto at, auto row) {
          return fmt::format("{:08x}  {:02x}  |................|", at, fmt::join(row, " "));
        }),
        lines([](auto, auto row) { return fmt::format("[ 9.1] (II) modeset(0): \t{:02x}", fmt::join(row, "")); }),
        "uint8_t edid[] = {\n" +
            lines([](auto, auto row) { return fmt::format("  0x{:02X},", fmt::join(row, ", 0x")); }) + "};\n"}) {
    CAPTURE(dump);
    CHECK(read_edid_bytes(dump, "f") == some_edid());
  }
  CHECK_MENTIONS(error_of([&] { return read_edid_bytes(spaced.substr(0, 96) + "zz\n", "f"); }), "f:3: after 32 bytes");
  CHECK_MENTIONS(error_of([&] { return read_edid_bytes(spaced.substr(0, 96), "f"); }), "32 bytes");
  CHECK_MENTIONS(error_of([&] { return read_edid_bytes("", "f"); }), "0 bytes");
}

}  // namespace panelqc::test
