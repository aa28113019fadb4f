#include "instruments/bench/drivers.hpp"
#include "instruments/roles/printer.hpp"

// Any label printer that takes ZPL II, from Zebra's programming guide.
namespace panelqc {
namespace {

class ZplPrinter final : public Printer {
public:
  explicit ZplPrinter(const DriverContext& context)
      : link_{context.make_link()}, asks_status_{context.config.asks_status} {}

  std::string open(const std::stop_token& stop) override {
    link_.get_in_step(stop);
    require_ready(stop);
    return "ZPL printer (it is not asked for its identity)";
  }

  std::string raw(std::string_view command, const std::stop_token& stop) override {
    link_.ask(command, patience, stop);
    return std::string{trim(link_.read_until_quiet(500ms))};
  }

  void print(std::string_view label, const std::stop_token& stop) override {
    link_.get_in_step(stop);
    require_ready(stop);
    link_.send(label);
  }

private:
  static constexpr Seconds patience = 3s;

  // A label that waits in a printer comes out later, beside another panel. The status is three lines of flags.
  void require_ready(const std::stop_token& stop) {
    if (!asks_status_) {
      return;
    }
    link_.ask("~HS", patience, stop);
    const auto first = link_.read_until("\r\n");
    const auto second = link_.read_until("\r\n");
    static_cast<void>(link_.read_until("\r\n"));
    require_clear(first, 1, coded("paper_out", "it is out of labels."));
    require_clear(first, 2, coded("printer_paused", "it is paused."));
    require_clear(second, 2, coded("head_open", "its print head is open."));
    require_clear(second, 3, coded("ribbon_out", "it is out of ribbon."));
  }

  void require_clear(const std::string& line, std::size_t flag, const Message& meaning) {
    const auto flags = split(line, ',');
    if (flags.size() <= flag || (flags[flag] != "0" && flags[flag] != "1")) {
      link_.reject(line, "a status");
    }
    if (flags[flag] == "1") {
      link_.fail(meaning);
    }
  }

  Link link_;
  bool asks_status_;
};

}  // namespace

Driver zpl_printer() {
  return {.name = "zpl",
          .role = Role::printer,
          .make = make_driver<ZplPrinter>,
          .port = 9100,
          .own_keys = {"asks_status", "box_label"}};
}

}  // namespace panelqc
