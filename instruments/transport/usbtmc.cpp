#include "instruments/transport/usbtmc.hpp"

#include <algorithm>
#include <array>
#include <cerrno>

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/usb/tmc.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include "core/base/descriptor.hpp"
#include "core/base/errors.hpp"
#include "core/base/files.hpp"

namespace panelqc {
namespace {

class UsbtmcTransport final : public Transport {
public:
  UsbtmcTransport(Address address, UsbtmcKernel kernel) : address_{std::move(address)}, kernel_{std::move(kernel)} {}

  // Clearing the device throws away a reply that nobody fetched.
  void open(Time deadline, const std::stop_token& /*stop*/) override {
    device_ = Descriptor{};
    device_ = Descriptor{::open(find_device().c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC)};
    if (!device_.is_open()) {
      fail("open the device", errno == EACCES ? "It needs a udev rule that lets this user in." : "Is it plugged in?");
    }
    if (::flock(device_.number(), LOCK_EX | LOCK_NB) != 0) {
      throw StationFault{coded("device_in_use", "another program has this device open.")};
    }
    give_up_at(deadline);
    if (kernel_.control(device_.number(), USBTMC_IOCTL_CLEAR, nullptr) != 0) {
      fail("clear the device");
    }
  }

  void write(std::string_view bytes, Time deadline) override {
    give_up_at(deadline);
    if (::write(device_.number(), bytes.data(), bytes.size()) != std::ssize(bytes)) {
      fail("send");
    }
  }

  std::string read_some(Time deadline, const std::stop_token& stop) override {
    give_up_at(deadline);
    const auto count = ::read(device_.number(), block_.data(), block_.size());
    if (count < 0 && errno != ETIMEDOUT && errno != EAGAIN) {
      fail("receive");
    }
    throw_if_stopped(stop);
    return {block_.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
  }

private:
  [[noreturn]] static void fail(std::string_view what, std::string_view advice = "Check its cable.") {
    throw StationFault{coded("usbtmc_failed", "cannot {}: {}. {}", what, last_system_error(), advice)};
  }

  void give_up_at(Time deadline) const {
    constexpr Milliseconds shortest = 100ms;
    auto milliseconds = static_cast<__u32>(std::max<Milliseconds>(deadline - RealClock{}.now(), shortest).count());
    if (kernel_.control(device_.number(), USBTMC_IOCTL_SET_TIMEOUT, &milliseconds) != 0) {
      fail("set a time limit", "Is this a USBTMC device?");
    }
  }

  // Each class folder links to a USB interface, whose parent is the instrument.
  [[nodiscard]] std::filesystem::path find_device() const {
    const auto* wanted = std::get_if<UsbtmcAddress>(&address_);
    if (wanted == nullptr) {
      return to_string(address_);
    }
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator{kernel_.classes, ignored}) {
      const auto attribute = [&](const char* name) { return first_line_of(entry.path() / "device/.." / name); };
      if (entry.path().filename().string().starts_with("usbtmc") &&
          parse_integer(attribute("idVendor"), 16) == wanted->vendor &&
          parse_integer(attribute("idProduct"), 16) == wanted->product &&
          same_ignoring_case(attribute("serial"), wanted->serial)) {
        return kernel_.devices / entry.path().filename();
      }
    }
    throw StationFault{
        coded("no_such_usb_device", "no USBTMC device has these ids and this serial number. Is it plugged in?")};
  }

  Address address_;
  UsbtmcKernel kernel_;
  Descriptor device_;
  std::array<char, 65536> block_{};
};

}  // namespace

UsbtmcKernel UsbtmcKernel::real() {
  return {"/sys/class/usbmisc", "/dev",
          [](int descriptor, unsigned long request, void* argument) { return ::ioctl(descriptor, request, argument); }};
}

std::unique_ptr<Transport> make_usbtmc_transport(const Address& address, UsbtmcKernel kernel) {
  return std::make_unique<UsbtmcTransport>(address, std::move(kernel));
}

}  // namespace panelqc
