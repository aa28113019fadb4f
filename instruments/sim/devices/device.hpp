#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "instruments/bench/bench.hpp"
#include "instruments/sim/fixture/fixture.hpp"

namespace panelqc::sim {

// One client's end of an instrument.
struct Connection {
  std::string partial_line;
  std::multimap<Time, std::string> outgoing;
  std::multimap<Time, std::function<std::string()>> unwritten;  // What depends on all that happens until it is due.
  bool broken{};

  [[nodiscard]] std::optional<Time> next_due() const;
  [[nodiscard]] std::string take_due(Time now);
};

enum class Delivery { whole, in_pieces, endless, hangs_up, loses_power };

struct Reply {
  std::string bytes;
  Seconds delay{};
  Delivery delivery{};
  std::string at_once;  // Before the instrument has even begun with the command.
};

// Stands between a command and its instrument, to make either misbehave. If it does not call `carry_out`, the
// instrument never hears the command.
using Interceptor = std::function<Reply(std::string_view instrument, std::string_view command,
                                        const std::function<Reply()>& carry_out)>;

struct DeviceContext {
  const InstrumentConfig& config;
  const Bench& bench;
  Fixture& fixture;
};

// An instrument as its wire shows it. It works through commands in turn, and each takes time.
class Device {
public:
  Device(const DeviceContext& context, std::optional<char> terminator)
      : name_{context.config.name},
        terminator_{terminator},
        fixture_{&context.fixture},
        // Some instruments draw no random number, so that a seed gives the same readings with them on the bench
        // as without.
        errors_{context.config.role == Role::chamber || context.config.role == Role::camera ||
                        context.config.role == Role::io || context.config.role == Role::printer
                    ? Miscalibration{{}, 0}
                    : context.fixture.miscalibrate(context.config.accuracy)} {}
  virtual ~Device() = default;

  void receive(Connection& connection, std::string_view bytes, Time arrival, const Interceptor& interceptor);

  // Turns a shared instrument to the fixture that it has been carried to.
  void face(Fixture& fixture) { fixture_ = &fixture; }

  // A device that has lost power is no use any more, and a new one has to take its place.
  [[nodiscard]] bool has_lost_power() const { return lost_power_; }

protected:
  // Whatever it drives goes low.
  virtual void drop_outputs() {}

  // Carries out one line, and returns all the bytes of its reply.
  virtual std::string execute(std::string_view line) = 0;

  // Whether the byte is a whole command, which does not wait its turn.
  [[nodiscard]] virtual bool is_urgent(char /*byte*/) const { return false; }
  // Whether that much is a whole command without a terminator. `paused` says that no byte follows at once.
  [[nodiscard]] virtual bool is_whole(std::string_view /*so_far*/, bool /*paused*/) const { return false; }
  [[nodiscard]] virtual std::string echo(char /*byte*/) const { return {}; }

  // The moment that the command in hand has reached.
  [[nodiscard]] Time now() const { return now_; }
  void take(Seconds time) { now_ += fixture_->delay(time); }
  // The first part of a reply, which does not wait for the rest.
  void say_at_once(std::string bytes) { early_.emplace(now_, std::move(bytes)); }
  // For a record of what is still to come.
  void say_later(Time due, const std::function<std::string(Fixture&)>& write);
  void unsay() { unsays_ = true; }
  void wait_until(Time moment) { now_ = std::max(now_, moment); }
  // The command that it was still working on is never answered.
  void abandon_work() {
    busy_until_ = now_;
    abandons_ = true;
  }
  [[nodiscard]] Miscalibration& errors() { return errors_; }
  [[nodiscard]] Fixture& fixture() const { return *fixture_; }

private:
  void answer(Connection& connection, std::string_view command, const Interceptor& interceptor);

  std::string name_;
  std::optional<char> terminator_;
  Fixture* fixture_;
  Miscalibration errors_;
  std::multimap<Time, std::string> early_;
  std::multimap<Time, std::function<std::string()>> later_;
  bool unsays_{};
  Time now_{};
  Time busy_until_{};
  Time work_ends_at_{};
  bool abandons_{};
  bool lost_power_{};
};

std::unique_ptr<Device> make_dp832(const DeviceContext& context);
std::unique_ptr<Device> make_e36312a(const DeviceContext& context);
std::unique_ptr<Device> make_hmp4040(const DeviceContext& context);
std::unique_ptr<Device> make_nge103b(const DeviceContext& context);
std::unique_ptr<Device> make_ka3005p(const DeviceContext& context);
std::unique_ptr<Device> make_ca410(const DeviceContext& context);
std::unique_ptr<Device> make_ca310(const DeviceContext& context);
std::unique_ptr<Device> make_cs2000(const DeviceContext& context);
std::unique_ptr<Device> make_bm7a(const DeviceContext& context);
std::unique_ptr<Device> make_admesy_mse(const DeviceContext& context);
std::unique_ptr<Device> make_pr655(const DeviceContext& context);
std::unique_ptr<Device> make_cr100(const DeviceContext& context);
std::unique_ptr<Device> make_k10(const DeviceContext& context);
std::unique_ptr<Device> make_quantum_data(const DeviceContext& context);
std::unique_ptr<Device> make_pgenerator(const DeviceContext& context);
std::unique_ptr<Device> make_screen(const DeviceContext& context);
std::unique_ptr<Device> make_edid_bus(const DeviceContext& context);
std::unique_ptr<Device> make_ds1054z(const DeviceContext& context);
std::unique_ptr<Device> make_dsox2024a(const DeviceContext& context);
std::unique_ptr<Device> make_grbl(const DeviceContext& context);
std::unique_ptr<Device> make_zaber(const DeviceContext& context);
std::unique_ptr<Device> make_dg1062z(const DeviceContext& context);
std::unique_ptr<Device> make_numato(const DeviceContext& context);
std::unique_ptr<Device> make_hwmon(const DeviceContext& context);
std::unique_ptr<Device> make_spotread(const DeviceContext& context);
std::unique_ptr<Device> make_touch_controller(const DeviceContext& context);
std::unique_ptr<Device> make_aux_channel(const DeviceContext& context);
std::unique_ptr<Device> make_panel_controller(const DeviceContext& context);
std::unique_ptr<Device> make_camera(const DeviceContext& context);
std::unique_ptr<Device> make_espec(const DeviceContext& context);
std::unique_ptr<Device> make_f4(const DeviceContext& context);
std::unique_ptr<Device> make_f4t(const DeviceContext& context);
std::unique_ptr<Device> make_modbus_io(const DeviceContext& context);
std::unique_ptr<Device> make_zpl_printer(const DeviceContext& context);

// The name of the driver that is made for the simulator of that instrument.
[[nodiscard]] std::string_view model_of(const Driver& driver);

// What /sys/class/hwmon holds, by path.
[[nodiscard]] std::map<std::string, std::string> hwmon_files(const PanelModel& model);

}  // namespace panelqc::sim
