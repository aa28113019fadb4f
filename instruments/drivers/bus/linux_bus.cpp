#include <fcntl.h>
#include <fmt/format.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include "core/base/descriptor.hpp"
#include "core/base/files.hpp"
#include "formats/edid/hex_dump.hpp"
#include "instruments/bench/drivers.hpp"
#include "instruments/roles/panel_bus.hpp"

// The kernel's i2c-dev and spidev, as its Documentation/i2c/dev-interface.rst and spi/spidev.rst describe them. The
// request `transfer HEX COUNT SETTING HERTZ BITS` is answered with the same hex, a colon, and the bytes that were read.
namespace panelqc {
namespace {

// One exchange. `setting` is the address on I2C, and the mode on SPI.
struct BusTransfer {
  Bytes sent;
  std::size_t count{};
  int setting{};
  int hertz{};
  int bits{};
};

class BusNode : public LocalTransport {
public:
  explicit BusNode(const Address& address) : path_{to_string(address)} {}

private:
  // None if the kernel refuses it, or nothing acknowledges it.
  virtual std::optional<Bytes> carry_out(int device, BusTransfer transfer) = 0;

  std::string answer(std::string_view request) final {
    constexpr int longest_read = 512;
    const Descriptor device{::open(path_.c_str(), O_RDWR | O_CLOEXEC)};
    if (!device.is_open()) {
      throw StationFault{coded(
          "bus_closed",
          "cannot open it: {}. Name a device such as /dev/i2c-1 or /dev/spidev0.0, and let this user write to it.",
          last_system_error())};
    }
    const auto parts = words(request);
    if (parts.size() != 6 || parts[0] != "transfer") {
      return "Panel bus " + path_;
    }
    const auto number = [&](std::size_t at) { return parse_integer(parts[at]).value_or(0); };
    const auto read = carry_out(device.number(), {parse_hex(parts[1]).value_or(Bytes{}),
                                                  static_cast<std::size_t>(std::clamp(number(2), 0, longest_read)),
                                                  number(3), number(4), number(5)});
    if (!read) {
      throw StationFault{coded("bus_refuses",
                               "the transfer failed: {}. Check the panel's cable, and the bus in its file.",
                               last_system_error())};
    }
    return fmt::format("{}:{:02X}", parts[1], fmt::join(*read, ""));
  }

  std::string path_;
};

class I2cNode final : public BusNode {
public:
  using BusNode::BusNode;

private:
  // The two messages are one transaction, with a repeated start between them.
  std::optional<Bytes> carry_out(int device, BusTransfer transfer) override {
    Bytes read(transfer.count);
    const auto address = static_cast<__u16>(transfer.setting);
    std::array messages{i2c_msg{address, 0, static_cast<__u16>(transfer.sent.size()), transfer.sent.data()},
                        i2c_msg{address, I2C_M_RD, static_cast<__u16>(read.size()), read.data()}};
    i2c_rdwr_ioctl_data transaction{messages.data(), read.empty() ? 1U : 2U};
    if (::ioctl(device, I2C_RDWR, &transaction) != static_cast<int>(transaction.nmsgs)) {
      return std::nullopt;
    }
    return read;
  }
};

class SpiNode final : public BusNode {
public:
  using BusNode::BusNode;

private:
  // The kernel takes a word of nine bits as one of sixteen. Its top bit is low for the command, and high for the rest.
  static std::vector<std::uint16_t> nine_bit_words(const Bytes& bytes) {
    std::vector<std::uint16_t> framed(bytes.begin(), bytes.end());
    std::for_each(framed.begin() + 1, framed.end(), [](std::uint16_t& word) { word |= 0x100U; });
    return framed;
  }

  template <class Word>
  static __u64 address_of(const std::vector<Word>& buffer) {
    return reinterpret_cast<std::uintptr_t>(buffer.data());
  }

  // The chip stays selected between the two transfers of one message.
  std::optional<Bytes> carry_out(int device, BusTransfer transfer) override {
    const bool has_nine = transfer.bits == 9;
    const auto framed = nine_bit_words(transfer.sent);
    const auto hertz = static_cast<__u32>(transfer.hertz);
    Bytes read(transfer.count);
    std::array transfers{
        spi_ioc_transfer{.tx_buf = has_nine ? address_of(framed) : address_of(transfer.sent),
                         .len = static_cast<__u32>(transfer.sent.size() * (has_nine ? 2 : 1)),
                         .speed_hz = hertz,
                         .bits_per_word = static_cast<__u8>(transfer.bits)},
        spi_ioc_transfer{
            .rx_buf = address_of(read), .len = static_cast<__u32>(read.size()), .speed_hz = hertz, .bits_per_word = 8}};
    const auto mode = static_cast<__u8>(transfer.setting);
    if (::ioctl(device, SPI_IOC_WR_MODE, &mode) < 0 ||
        ::ioctl(device, read.empty() ? SPI_IOC_MESSAGE(1) : SPI_IOC_MESSAGE(2), transfers.data()) < 0) {
      return std::nullopt;
    }
    return read;
  }
};

// Drops that many bits from the front, and keeps `count` bytes.
Bytes without_dummy_bits(const Bytes& read, int dummy_bits, std::size_t count) {
  const auto whole = static_cast<std::size_t>(dummy_bits / 8);
  const auto rest = static_cast<unsigned>(dummy_bits % 8);
  Bytes bytes(count);
  for (std::size_t at = 0; at < count; ++at) {
    const unsigned pair = static_cast<unsigned>(read[whole + at]) << 8U | (rest > 0 ? read[whole + at + 1] : 0U);
    bytes[at] = static_cast<std::uint8_t>(pair >> (8 - rest));
  }
  return bytes;
}

class LinuxBus final : public PanelBus {
public:
  explicit LinuxBus(const DriverContext& context) : link_{context.make_link()} {}

  std::string open(const std::stop_token& stop) override { return ask("name", stop); }

  std::string raw(std::string_view /*line*/, const std::stop_token& /*stop*/) override {
    link_.fail(coded("bus_not_by_hand",
                     "a bus must not reach a panel that is off. Use the steps read_register and write_register."));
  }

  void write(const BusSpec& bus, const Bytes& bytes, const std::stop_token& stop) override {
    static_cast<void>(transfer(bus, bytes, 0, stop));
  }

  Bytes read(const BusSpec& bus, const Bytes& command, std::size_t count, const std::stop_token& stop) override {
    const int dummy_bits = bus.kind == BusKind::i2c ? 0 : bus.dummy_bits;
    return without_dummy_bits(transfer(bus, command, count + (dummy_bits + 7) / 8, stop), dummy_bits, count);
  }

private:
  std::string ask(const std::string& request, const std::stop_token& stop) {
    link_.ask(request + "\n", 2s, stop);
    return link_.read_until("\n");
  }

  Bytes transfer(const BusSpec& bus, const Bytes& sent, std::size_t count, const std::stop_token& stop) {
    const auto hex = fmt::format("{:02X}", fmt::join(sent, ""));
    const auto reply = ask(
        fmt::format("transfer {} {} {} {:.0f} {}", hex, count, bus.kind == BusKind::i2c ? bus.address : bus.spi_mode,
                    bus.speed.value, bus.kind == BusKind::spi_9bit ? 9 : 8),
        stop);
    const auto digits = std::string_view{reply}.substr(std::min(hex.size() + 1, reply.size()));
    const auto bytes = digits.empty() ? std::optional{Bytes{}} : parse_hex(digits);
    if (!reply.starts_with(hex + ":") || !bytes || bytes->size() != count) {
      link_.reject(reply, "those bytes");
    }
    return *bytes;
  }

  Link link_;
};

}  // namespace

Driver i2c_bus() {
  return {.name = "i2c-bus",
          .role = Role::bus,
          .make = make_driver<LinuxBus>,
          .connect = connect_to<I2cNode>,
          .carries = {BusKind::i2c}};
}

Driver spidev() {
  return {.name = "spidev",
          .role = Role::bus,
          .make = make_driver<LinuxBus>,
          .connect = connect_to<SpiNode>,
          .carries = {BusKind::spi, BusKind::spi_9bit}};
}

}  // namespace panelqc
