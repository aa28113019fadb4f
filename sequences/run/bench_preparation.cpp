#include "sequences/run/bench_preparation.hpp"

#include "instruments/roles/meter.hpp"
#include "sequences/plan/caveats.hpp"
#include "sequences/run/retries.hpp"

namespace panelqc {
namespace {

class BenchPreparation {
public:
  BenchPreparation(const Plan& plan, Workbench& work, Equipment& equipment)
      : plan_{&plan}, work_{&work}, equipment_{&equipment} {}

  // Even after a stop, so that the bench can be made safe.
  void open_switches() {
    std::exception_ptr first_fault;
    for (const auto& config : plan_->bench.instruments) {
      try {
        if (config.switches_panel()) {
          open(config, {});
        }
      } catch (const StationFault&) {
        if (!first_fault) {
          first_fault = std::current_exception();
        }
      }
    }
    if (first_fault) {
      std::rethrow_exception(first_fault);
    }
  }

  // The meters zero and the tilt homes while the stage does, which is why that comes last.
  void open_the_rest() {
    open_needed([](Role role) { return role == Role::meter; });
    std::vector<Meter*> unzeroed;
    for (auto* meter : equipment_->each<Meter>()) {
      with_retries(*work_, Policy{}, [&] {
        if (meter->needs_zero(work_->stop)) {
          if (may_overlap()) {
            meter->begin_zero(work_->stop);
          }
          unzeroed.push_back(meter);
        }
      });
    }
    open_needed([](Role role) { return role != Role::meter && role != Role::stage; });
    open_needed([](Role role) { return role == Role::stage; });
    work_->journal.commit();
    // A shared meter may be over another slot's lit panel.
    if (plan_->roles.contains(Role::stage) && plan_->bench.has_motorised_stage()) {
      with_retries(*work_, Policy{}, [&] { work_->optics.park(); });
    }
    if (!unzeroed.empty() && plan_->bench.shares(Role::meter) && !plan_->bench.has_motorised_stage()) {
      work_->person.ask({"Place the probe on this slot's unlit panel, then press Enter.", "dark_probe"}, work_->stop);
    }
    for (auto* meter : unzeroed) {
      with_retries(*work_, Policy{}, [&] { meter->zero(work_->stop); });
    }
  }

private:
  [[nodiscard]] bool may_overlap() const { return plan_->order == Order::planned && !plan_->bench.shares(Role::meter); }

  void open_needed(bool (*is_due)(Role)) {
    for (const auto& config : plan_->bench.instruments) {
      if (!config.switches_panel() && plan_->uses(config) && is_due(config.role)) {
        open(config, work_->stop);
      }
    }
  }

  void open(const InstrumentConfig& config, const std::stop_token& stop) {
    open_instrument(config, *work_, *equipment_, stop);
  }

  const Plan* plan_;
  Workbench* work_;
  Equipment* equipment_;
};

}  // namespace

void open_instrument(const InstrumentConfig& config, Workbench& work, Equipment& equipment,
                     const std::stop_token& stop) {
  with_retries(work, Policy{}, [&] {
    work.journal.keep(InstrumentUsed{config.name, std::string{to_string(config.role)}, config.driver->name,
                                     to_string(config.address), equipment.open(config.name, stop),
                                     config.calibration_due, config.driver->settings});
  });
}

void prepare_bench(const Plan& plan, Workbench& work, Equipment& equipment, std::string_view today) {
  work.journal.begin_step("setting up", 0s);
  for (const auto& note : caveats(plan, today)) {
    work.journal.note(note);
  }
  BenchPreparation steps{plan, work, equipment};
  steps.open_switches();
  work.power.require_off();
  steps.open_the_rest();
}

}  // namespace panelqc
