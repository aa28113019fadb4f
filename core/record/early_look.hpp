#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/units.hpp"

namespace panelqc {

// What the readings of an early look are filed under.
inline constexpr const char* early_readings = "early_look";
// The subject of the notes that say how a run used its looks.
inline constexpr const char* early_pass_subject = "Early pass";

struct EarlyValue {
  std::string key;
  double value{};
  std::optional<double> uncertainty;
  Limit predicted;        // For the end of the warm-up. It has no bounds where nothing was predicted.
  bool may_hide_drift{};  // It has no budget of uncertainty, like a count or the end of the bench's range.
};

// The measurements that follow a warm-up, taken once more in the middle of it.
struct EarlyLook {
  int number{};    // From 1.
  Seconds from{};  // These two count from when the backlight came on,
  Seconds to{};
  Seconds at{};    // and this is its end since the run began.
  Percent change;  // Of white at the centre, since the look before ended or the first one began.
  std::optional<Celsius> room;
  bool is_unusual{};  // That change, or one before it, is unlike the learnt ones.
  bool ends_warm_up{};
  std::vector<EarlyValue> values;
};

// Why a panel that might have passed early is given the full time.
enum class Audit { none, first_of_lot, random };

}  // namespace panelqc
