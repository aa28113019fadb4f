#include <fmt/format.h>

#include "core/base/files.hpp"
#include "instruments/bench/drivers.hpp"
#include "instruments/roles/climate.hpp"

// Sensirion SHT3x and SHT4x, from the Linux kernel's hwmon documentation.
namespace panelqc {
namespace {

// A request is the path of a file in the folder, and its answer that file's first line.
class SysfsFolder final : public LocalTransport {
public:
  explicit SysfsFolder(const Address& address) : folder_{to_string(address)} {}

private:
  std::string answer(std::string_view file) override { return first_line_of(folder_ / file); }

  std::filesystem::path folder_;
};

class Hwmon final : public Climate {
public:
  explicit Hwmon(const DriverContext& context) : link_{context.make_link()} {}

  // The number of a sensor's folder can change at each boot, so it is found by its name.
  std::string open(const std::stop_token& stop) override {
    for (int number = 0; number < 64; ++number) {
      folder_ = fmt::format("hwmon{}/", number);
      if (const auto name = raw("name", stop); name == "sht3x" || name == "sht4x") {
        return "Sensirion " + name;
      }
    }
    link_.fail(coded("no_climate_sensor",
                     "there is no sht3x or sht4x here. The kernel does not detect one: it has to be declared."));
  }

  std::string raw(std::string_view file, const std::stop_token& stop) override {
    link_.ask(fmt::format("{}{}\n", folder_, file), 2s, stop);
    return link_.read_until("\n");
  }

  Air read(const std::stop_token& stop) override {
    return {Celsius{thousandths("temp1_input", stop)}, Percent{thousandths("humidity1_input", stop)}};
  }

private:
  double thousandths(std::string_view file, const std::stop_token& stop) {
    const auto text = raw(file, stop);
    const auto value = parse_integer(text);
    if (!value) {
      link_.reject(text, "a number");
    }
    return *value / 1000.0;
  }

  Link link_;
  std::string folder_;
};

}  // namespace

Driver hwmon() {
  return {.name = "hwmon", .role = Role::climate, .make = make_driver<Hwmon>, .connect = connect_to<SysfsFolder>};
}

}  // namespace panelqc
