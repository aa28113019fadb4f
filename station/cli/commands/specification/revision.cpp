#include <unistd.h>

#include "db/specification/revisions.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/json/specification_json.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/output.hpp"
#include "station/cli/common/secrets.hpp"
#include "station/quality/approvals.hpp"

namespace panelqc {
namespace {

constexpr const char* about_controlled_file =
    "A panel, a sequence, a standard or a part: its name in the library, or its file";

Library library_of(const Context& context) { return Library{context.settings.library, context.settings.suppliers}; }

// A new station has no database until its first approval.
Store::Open to_read_if_there(const Context& context) {
  return std::filesystem::exists(context.db) ? Store::Open::to_read : Store::Open::or_create;
}

ControlledFile file_named(const std::string& name, const Library& library, const Context& context) {
  if (!std::filesystem::is_regular_file(name)) {
    return controlled_file(library, name);
  }
  const auto source = open_any_source(name);
  if (source.kind == FileKind::part) {
    static_cast<void>(open_inspection_plan(context, source));
  }
  return controlled_file(source, library);
}

Exit list_files(const Store& store, const Context& context) {
  const auto files = standings_in(store, library_of(context));
  const auto rule = approval_rule(store);
  return publish(revisions_document(files, rule), dump(json_of(files, rule)), context);
}

class RevisionListCommand final : public Command {
public:
  void declare(Flags& flags) override { flags.database(); }

  Exit run(const Context& context) override { return list_files({context.db, to_read_if_there(context)}, context); }
};

class RevisionShowCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("FILE", &name_, about_controlled_file, {.required = true});
    flags.output("Also write it to an .html or .pdf file");
    flags.language();
    flags.database();
  }

  Exit run(const Context& context) override {
    const auto library = library_of(context);
    const auto file = file_named(name_, library, context);
    const auto review = review_of({context.db, to_read_if_there(context)}, file, library);
    return publish(review_document(review), dump(json_of(review)), context);
  }

private:
  std::string name_;
};

class RevisionApproveCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("FILE", &name_, about_controlled_file, {.required = true});
    flags.add("--reason", &request_.reason, "Why", {.required = true});
    flags.add("--document", &request_.document, "Your own document number, if it is new or changes");
    flags.add("--if-content", &request_.seen,
              "Refuse unless the file still has this digest, which `revision show` gives");
    declare_signature(flags, by_, "The engineer");
  }

  Exit run(const Context& context) override {
    const auto library = library_of(context);
    const auto file = file_named(name_, library, context);
    Store store{context.db, Store::Open::or_create};
    const auto review = review_of(store, file, library);
    request_.revisions_seen = static_cast<int>(review.revisions.size());
    if (!context.json) {
      print(to_text(review_document(review)));
    }
    if (!context.json && !review.is_approved() && ::isatty(STDIN_FILENO) == 1 &&
        !lower(trim(Console{}.ask({.text = "Type yes to approve it.", .answer = Answer::text}, {}))).starts_with('y')) {
      print("Nothing was approved.\n");
      return Exit::aborted;
    }
    const auto revision = approve_file(store, file, request_, credentials_for(store, by_));
    auto json = json_of(review);
    json.update({{"state", "approved"}, {"approved", fields_json(revision)}});
    print(context.json ? dump(json) + "\n"
                       : fmt::format("\nRevision {} of {} is approved.\n", revision.number, revision.name));
    return Exit::pass;
  }

private:
  std::string name_;
  ApprovalRequest request_;
  std::string by_;
};

class RevisionRequireCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("--off", &is_lifted_, "Test by any file again. That takes an administrator");
    flags.add("--reason", &reason_, "Why", {.required = true});
    declare_signature(flags, by_, "Who decides");
  }

  Exit run(const Context& context) override {
    Store store{context.db, Store::Open::or_create};
    set_approval_rule(store, !is_lifted_, reason_, credentials_for(store, by_));
    return list_files(store, context);
  }

private:
  bool is_lifted_{};
  std::string reason_;
  std::string by_;
};

}  // namespace

CommandKind revision_command() { return {"revision", "Approve the files that panels are tested by"}; }

CommandKind revision_list_command() {
  return {"revision list", "List the library's files, and whether each is approved",
          std::make_shared<RevisionListCommand>()};
}

CommandKind revision_show_command() {
  return {"revision show", "Show what has changed in a file, and what that would have done",
          std::make_shared<RevisionShowCommand>()};
}

CommandKind revision_approve_command() {
  return {"revision approve", "Approve a file as it is now", std::make_shared<RevisionApproveCommand>()};
}

CommandKind revision_require_command() {
  return {"revision require", "Let this station test only by approved files",
          std::make_shared<RevisionRequireCommand>()};
}

}  // namespace panelqc
