#pragma once

#include <stop_token>
#include <string>
#include <string_view>

#include "metrology/limits/uncertainty.hpp"

namespace panelqc {

enum class Role {
  supply,
  meter,
  generator,
  scope,
  stage,
  tilt,
  pwm,
  gpio,
  climate,
  relay,
  edid,
  touch,
  aux,
  chamber,
  camera,
  io,
  printer,
  bus,
  instrument,  // Any other, which only `send` talks to.
};

// A bench may have several of these, so a step asks for one by its name.
[[nodiscard]] inline bool is_auxiliary(Role role) {
  return role == Role::io || role == Role::printer || role == Role::instrument || role == Role::relay;
}

// The name of the role's folder.
[[nodiscard]] std::string_view to_string(Role role);

// The operator's own gauges belong to no role.
[[nodiscard]] std::optional<Role> role_with(Term term);

struct Channel {
  int number{};

  friend bool operator==(Channel, Channel) = default;
};

// Every call of every role blocks. It throws StationFault if the instrument has not given a valid answer by the
// driver's deadline, and Stopped when a stop is requested.
class Instrument {
public:
  virtual ~Instrument() = default;

  // Connects, undoes whatever the last user left set, and says what the instrument is. Switches nothing on.
  virtual std::string open(const std::stop_token& stop) = 0;

  // Sends one line as the engineer wrote it, and returns the reply, if there is one.
  virtual std::string raw(std::string_view command, const std::stop_token& stop) = 0;

  // The maker's figures, where they are known. Some depend on the model, so it must be open.
  [[nodiscard]] virtual Accuracy accuracy() const { return {}; }
};

}  // namespace panelqc
