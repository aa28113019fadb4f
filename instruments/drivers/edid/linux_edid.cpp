#include <fstream>

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>

#include "core/base/descriptor.hpp"
#include "core/base/files.hpp"
#include "instruments/bench/drivers.hpp"
#include "instruments/roles/edid_reader.hpp"

// The EDID through this computer's own video output, from the kernel's documents on DRM and i2c-dev.
// Each transport answers `name` with what it is, and `edid` with hex digits.
namespace panelqc {
namespace {

[[noreturn]] void cannot(std::string_view what, std::string_view advice) {
  throw StationFault{coded("edid_bus_failed", "cannot {}: {}. {}", what, last_system_error(), advice)};
}

class DrmConnector final : public LocalTransport {
public:
  explicit DrmConnector(const Address& address) : folder_{to_string(address)} {}

private:
  // The kernel keeps a copy, which may be of the last panel. So it is told to look again.
  std::string answer(std::string_view request) override {
    const Descriptor status{::open((folder_ / "status").c_str(), O_WRONLY | O_CLOEXEC)};
    constexpr std::string_view detect = "detect";
    if (!status.is_open() || (request == "edid" && ::write(status.number(), detect.data(), detect.size()) < 0)) {
      cannot("write to its file `status`",
             "Name a folder such as /sys/class/drm/card0-DP-1, and let this user write there.");
    }
    if (request != "edid") {
      return "DRM connector " + folder_.filename().string();
    }
    std::ifstream file{folder_ / "edid", std::ios::binary};
    return fmt::format("{:02X}", fmt::join(Bytes{std::istreambuf_iterator{file}, {}}, ""));
  }

  std::filesystem::path folder_;
};

class I2cBus final : public LocalTransport {
public:
  explicit I2cBus(const Address& address) : path_{to_string(address)} {}

private:
  // Blocks past the second would need a segment pointer, and no panel's identity is in them.
  std::string answer(std::string_view request) override {
    constexpr unsigned long ddc_address = 0x50;
    constexpr std::size_t extension_count = 126;
    const Descriptor bus{::open(path_.c_str(), O_RDWR | O_CLOEXEC)};
    if (!bus.is_open() || ::ioctl(bus.number(), I2C_SLAVE, ddc_address) != 0) {
      cannot("use this as an I2C bus", "Load the module i2c-dev, and add this user to the group i2c.");
    }
    if (request != "edid") {
      return "I2C bus " + path_;
    }
    const auto base = block(bus, 0);
    return fmt::format("{:02X}{:02X}", fmt::join(base, ""),
                       fmt::join(base[extension_count] > 0 ? block(bus, edid_block_size) : Bytes{}, ""));
  }

  static Bytes block(const Descriptor& bus, std::uint8_t offset) {
    Bytes bytes(edid_block_size);
    if (::write(bus.number(), &offset, 1) != 1 ||
        ::read(bus.number(), bytes.data(), bytes.size()) != std::ssize(bytes)) {
      cannot("read the EDID", "Check the video cable.");
    }
    return bytes;
  }

  std::string path_;
};

class LinuxEdid final : public Instrument, public EdidReader {
public:
  explicit LinuxEdid(const DriverContext& context) : link_{context.make_link()} {}

  std::string open(const std::stop_token& stop) override { return raw("name", stop); }
  Bytes read_edid(const std::stop_token& stop) override { return edid_in(raw("edid", stop), link_); }

  std::string raw(std::string_view request, const std::stop_token& stop) override {
    link_.ask(fmt::format("{}\n", request), 2s, stop);
    return link_.read_until("\n");
  }

private:
  Link link_;
};

}  // namespace

Driver drm_edid() {
  return {.name = "drm", .role = Role::edid, .make = make_driver<LinuxEdid>, .connect = connect_to<DrmConnector>};
}

Driver i2c_edid() {
  return {.name = "i2c-dev", .role = Role::edid, .make = make_driver<LinuxEdid>, .connect = connect_to<I2cBus>};
}

}  // namespace panelqc
