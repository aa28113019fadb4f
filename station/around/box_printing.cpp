#include "station/around/box_printing.hpp"

#include "db/lots/lots.hpp"
#include "formats/label/zpl_template.hpp"
#include "instruments/roles/printer.hpp"
#include "instruments/session/equipment.hpp"
#include "reports/documents/documents.hpp"
#include "station/app/lots.hpp"
#include "station/app/reporting.hpp"

namespace panelqc {
namespace {

ZplTemplate box_template(const Bench* bench) {
  const auto* const printer = bench != nullptr ? bench->find(Role::printer) : nullptr;
  return {printer != nullptr && !printer->box_label.is_null()
              ? open_source(FileKind::label, printer->box_label, bench->sources.front())
              : open_source(FileKind::label, "box"),
          {"result", "lot", "panel", "part", "supplier", "quantity", "lot_size", "reason", "by", "date"}};
}

}  // namespace

std::string box_label_zpl(const Store& store, const std::string& lot, const std::string& number, const Bench* bench) {
  const auto status = lot_status(store, lot_named(store, lot));
  const auto index = disposition_to_label(status, number);
  const auto& disposition = status.dispositions.at(index);
  const std::map<std::string, std::string> facts{
      {"result", (status.lot.simulated ? "SIMULATED " : "") + label_word(status, index)},
      {"lot", status.lot.name},
      {"panel", status.lot.panel},
      {"part", status.lot.part},
      {"supplier", status.lot.supplier},
      {"quantity", std::to_string(disposition.quantity)},
      {"lot_size", std::to_string(status.lot.size)},
      {"reason", disposition.reason},
      {"by", disposition.by},
      {"date", day_of(disposition.at)}};
  return box_template(bench).fill([&](const std::string& name) { return facts.at(name); });
}

void print_box_label(const Store& store, const std::string& lot, const std::string& number, const Bench& bench) {
  const auto* const config = bench.find(Role::printer);
  if (config == nullptr || std::holds_alternative<SimulatedAddress>(config->address)) {
    throw InputError{coded("no_printer", "the bench {} has no real printer.", quote(bench.name))};
  }
  const auto label = box_label_zpl(store, lot, number, &bench);
  RealClock clock;
  Nobody nobody;
  const auto printer = config->driver->make({*config, connect_for_real, clock, nobody});
  dynamic_cast<Printer&>(*printer).print(label, {});
}

void check_box_label(const Bench& bench) { static_cast<void>(box_template(&bench)); }

}  // namespace panelqc
