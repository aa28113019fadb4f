#include "core/base/errors.hpp"
#include "instruments/bench/drivers.hpp"
#include "instruments/roles/stage.hpp"

namespace panelqc {
namespace {

class ManualStage final : public Stage {
public:
  explicit ManualStage(const DriverContext& context) : operator_{&context.person} {}

  std::string open(const std::stop_token& /*stop*/) override { return "The operator places the probe"; }

  std::string raw(std::string_view /*command*/, const std::stop_token& /*stop*/) override {
    throw StationFault{coded("manual_stage_command", "a manual stage takes no commands.")};
  }

  void start_move(Offset /*offset*/, const std::stop_token& /*stop*/) override {}

  void wait_until_still(const std::stop_token& stop) override {
    operator_->ask(
        {.text = "Place the probe on the white square, then press Enter.", .topic = "probe", .least_viewing = 700ms},
        stop);
  }

  [[nodiscard]] bool moved_by_hand() const override { return true; }

private:
  Operator* operator_;
};

}  // namespace

Driver manual_stage() {
  return {.name = "manual", .role = Role::stage, .make = make_driver<ManualStage>, .has_address = false};
}

}  // namespace panelqc
