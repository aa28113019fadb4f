#include <fmt/format.h>

#include "core/base/files.hpp"
#include "station/app/reporting.hpp"
#include "station/around/box_printing.hpp"
#include "station/cli/commands/quality/lot_parts.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/output.hpp"

namespace panelqc {
namespace {

class LotLabelCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("NAME", &name_, "", {.required = true});
    flags.database();
    flags.add("--number", &number_, "Which disposition, from 1, in place of the latest that is in effect");
    flags.add("--print", &prints_, "Send it to the bench's printer, in place of writing a file");
    flags.add("--bench", &bench_, "The bench whose printer and template it is", {.from_settings = true});
    flags.output("One .html, .pdf or .zpl file, in place of the first two in the folder for reports");
    flags.reports();
  }

  Exit run(const Context& context) override {
    const Store store{context.db, Store::Open::to_read};
    const bool is_zpl = lower(std::filesystem::path{context.output}.extension().string()) == ".zpl";
    if (prints_ || is_zpl) {
      return for_a_printer(store, context);
    }
    const auto stem =
        fmt::format("label-{}{}{}", stem_of(lot_named(store, name_)), number_.empty() ? "" : ".", file_stem(number_));
    print(paths_text(write_document(box_label(store, name_, number_), stem, context), context.json));
    return Exit::pass;
  }

private:
  [[nodiscard]] Exit for_a_printer(const Store& store, const Context& context) const {
    if (prints_ && bench_.empty()) {
      throw InputError{coded("print_needs_bench", "--print needs --bench, whose file names the printer.")};
    }
    const auto bench = bench_.empty() ? std::nullopt : std::optional{open_bench(bench_)};
    if (prints_) {
      print_box_label(store, name_, number_, bench.value());
      print(context.json ? paths_text({}, true) : "The label has been sent to the printer.\n");
    } else {
      write_file(context.output, box_label_zpl(store, name_, number_, bench ? &*bench : nullptr));
      print(paths_text({context.output}, context.json));
    }
    return Exit::pass;
  }

  bool prints_{};
  std::string bench_;
  std::string name_;
  std::string number_;
};

}  // namespace

CommandKind lot_label_command() {
  return {"lot label", "Write the box label for a disposition", std::make_shared<LotLabelCommand>()};
}

}  // namespace panelqc
