#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "metrology/limits/limits.hpp"
#include "reports/exports/exports.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

std::string test_suite(const RunRecord& run) {
  const auto& h = run.header;
  const auto name = xml_escaped(fmt::format("{} {}{}", h.panel, h.serial, h.simulated ? " SIMULATED" : ""));
  std::string cases;
  std::map<std::string, int> counts;
  const auto add = [&](const std::string& key, const std::string& element, const std::string& message) {
    ++counts[element];
    ++counts["tests"];
    cases += fmt::format(R"(  <testcase classname="{}" name="{}">)", name, xml_escaped(key));
    cases += element.empty() ? fmt::format("<system-out>{}</system-out>", xml_escaped(message))
                             : fmt::format(R"(<{} message="{}"/>)", element, xml_escaped(message));
    cases += "</testcase>\n";
  };
  for (const auto& m : run.measurements) {
    auto message = with_unit(format_value(m.value, m.limit), m.unit);
    if (m.limit.min) {
      message += ", min " + format_bound(m.limit.min);
    }
    if (m.limit.max) {
      message += ", max " + format_bound(m.limit.max);
    }
    add(m.key, m.verdict == Judgement::fail ? "failure" : "", message);
  }
  for (const auto& note : run.notes_of(NoteKind::not_measured)) {
    add(note.subject, "skipped", note.message.text);
  }
  if (!run.outcome.error.empty()) {
    add("station", "error", run.outcome.error.text);
  }
  std::string properties;
  for (const auto& [property, value] : {std::pair{"basis", name_of(run.outcome.basis)},
                                        {"bench", h.bench},
                                        {"slot", fmt::to_string(h.slot)},
                                        {"purpose", name_of(h.purpose)},
                                        {"grade", run.outcome.grade},
                                        {"bins", bins_text(run.outcome.bins)}}) {
    if (!value.empty()) {
      properties += fmt::format(R"(<property name="{}" value="{}"/>)", property, xml_escaped(value));
    }
  }
  return fmt::format(
      R"(<testsuite name="{}" id="{}" timestamp="{}" time="{:.3f}" tests="{}" failures="{}" errors="{}" skipped="{}">)"
      "\n"
      R"(  <properties>{}</properties>)"
      "\n{}</testsuite>\n",
      name, h.id, h.started_at.substr(0, 19), run.outcome.station_time.count(), counts["tests"], counts["failure"],
      counts["error"], counts["skipped"], properties, cases);
}

}  // namespace

// A run is a suite, and each measurement a case.
void export_junit(const RunSource& runs, const Sink& sink) {
  sink("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
  runs([&](const RunRecord& run) { sink(test_suite(run)); });
  sink("</testsuites>\n");
}

}  // namespace panelqc
