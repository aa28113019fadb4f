#include "core/base/files.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/json/specification_json.hpp"
#include "station/app/reporting.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/output.hpp"
#include "station/cli/common/secrets.hpp"
#include "station/quality/lot_tables.hpp"
#include "station/specification/correlating.hpp"

namespace panelqc {
namespace {

class CorrelateCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("FILE", &file_.name, "The supplier's outgoing inspection, as a CSV or .xlsx file");
    flags.add("--match", &matches_, "Say which key a column is, or with no key leave it out. Can be repeated",
              {.value_name = "HEADING=KEY"});
    flags.add("--sheet", &file_.hints.sheet, "The workbook's sheet, by name or number, if several could be meant");
    flags.add("--encoding", &file_.hints.encoding, "Such as gbk, big5, shift-jis or cp1252, if the guess is wrong");
    declare_decimal_mark(flags, file_.hints);
    flags.add("--dry-run", &is_dry_run_, "Do not keep the table with its lot");
    flags.add("--by", &by_, "Who keeps it. With accounts, it asks for their password, or without this for a badge");
    flags.add("--with-bench", &other_bench_, "In place of a file: our bench of this name");
    flags.add("--with-slot", &other_slot_, "In place of a file: this slot", {.range = {{1, 9999}}});
    flags.add("--with-db", &other_database_, "In place of a file: the database or a backup of another of our stations");
    flags.output("Also write it, with its charts, to an .html or .pdf file");
    flags.language();
    declare_run_filter(flags, filter_);
  }

  Exit run(const Context& context) override {
    if (file_.name.empty() == (other_bench_.empty() && other_slot_ == 0 && other_database_.empty())) {
      throw InputError{
          coded("correlate_with_what", "name either a supplier's file, or another bench, slot or database.")};
    }
    const Store store{context.db, Store::Open::to_read};
    if (file_.name.empty()) {
      const auto other =
          other_database_.empty() ? nullptr : std::make_unique<Store>(other_database_, Store::Open::to_read);
      const auto found =
          correlate_benches(store, checked(filter_), {other ? *other : store, other_bench_, other_slot_});
      return publish(correlation_document(found), dump(json_of(found)), context);
    }
    file_.bytes = read_file(file_.name, largest_table_file);
    const auto found = correlate_table(store, checked(filter_), file_, matches_);
    const auto lots = is_dry_run_ ? std::vector<std::string>{} : lots_to_keep(store, found);
    auto document = correlation_document(found);
    if (!lots.empty()) {
      Store to_write{context.db, Store::Open::existing};
      keep_table(to_write, file_, found, credentials_for(to_write, by_));
      document.remarks.push_back({"Kept with", fmt::to_string(fmt::join(lots, ", "))});
    }
    auto json = json_of(found);
    json["kept_with"] = lots;
    return publish(document, dump(json), context);
  }

private:
  TableFile file_;
  std::vector<std::string> matches_;
  bool is_dry_run_{};
  std::string by_;
  std::string other_bench_;
  int other_slot_{};
  std::string other_database_;
  RunFilter filter_;
};

}  // namespace

CommandKind correlate_command() {
  return {"correlate", "Hold a supplier's numbers, or another bench's, against ours",
          std::make_shared<CorrelateCommand>()};
}

}  // namespace panelqc
