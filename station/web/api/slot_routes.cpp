#include <fmt/format.h>

#include "core/base/encoding.hpp"
#include "core/base/files.hpp"
#include "reports/charts/charts.hpp"
#include "reports/json/json.hpp"
#include "station/web/api/api.hpp"
#include "station/web/api/questions.hpp"
#include "station/web/api/slot_json.hpp"

namespace panelqc {
namespace {

// Each state is put into words once, however many streams want it.
class Bulletin {
public:
  explicit Bulletin(const std::deque<Slot>& slots) : slots_{&slots}, latest_(slots.size(), {-1, ""}) {}

  // Sends the slots that have changed, ten times a second at most. A slow client just misses states in between.
  void stream(const Sink& sink, const std::stop_token& closing) {
    std::vector<long> sent(slots_->size(), -1);
    sink("retry: 1000\n\n");
    for (int tick = 0;; ++tick) {
      std::string events = tick % 20 == 0 ? "event: alive\ndata: {}\n\n" : "";
      for (std::size_t i = 0; i < sent.size(); ++i) {
        events += news(i, sent[i]);
      }
      sink(events);
      RealClock{}.sleep_for(100ms, closing);
    }
  }

private:
  std::string news(std::size_t index, long& sent) {
    const std::scoped_lock lock{mutex_};
    auto& [version, event] = latest_[index];
    if ((*slots_)[index].version() != version) {
      const auto state = (*slots_)[index].state();
      version = state.version;
      event = fmt::format("event: slot\ndata: {}\n\n", slot_json(index, state));
    }
    return std::exchange(sent, version) != version ? event : "";
  }

  const std::deque<Slot>* slots_;
  std::mutex mutex_;
  std::vector<std::pair<long, std::string>> latest_;
};

Parameters true_values_in(const Fields& fields) {
  Parameters values;
  if (const auto* given = fields.find("sim_set")) {
    for (const auto& entry : given->entries()) {
      values.emplace(lower(entry.key), entry);
    }
  }
  return values;
}

std::vector<std::string> sequences_under_way(const Line& line, const std::string& lot) {
  std::vector<std::string> sequences;
  for (const auto& slot : line.slots) {
    if (const auto state = slot.state(); state.phase == Phase::running && same_ignoring_case(state.labels.lot, lot)) {
      sequences.insert(sequences.end(), std::ranges::find(state.sequences, state.sequence), state.sequences.end());
    }
  }
  return sequences;
}

void start_job(Line& line, Slot& slot, const Request& request) {
  const auto fields = request.takes(
      {"scan", "lot", "operator", "panel", "sequence", "credit", "sim_set", "sim_unit", "password", "badge", "job"});
  auto store = line.store();
  JobRequest job{{fields.get("scan").text(), fields.text_or("lot", ""), request.credentials("operator")},
                 fields.text_or("panel", ""),
                 fields.text_or("sequence", ""),
                 parse_credit(fields.text_or("credit", ""))};
  job.unit = whole_number(fields, "sim_unit");
  job.true_values = true_values_in(fields);
  job.applicant.plant = line.settings.plant;
  job.under_way = sequences_under_way(line, job.applicant.lot);
  auto made = make_job(job, *line.library.get(), line.bench.in_slot(slot.number()), store);
  const std::scoped_lock one_at_a_time{line.starting};
  for (const auto& other : line.slots) {
    if (const auto state = other.state(); &other != &slot && state.phase == Phase::running &&
                                          same_ignoring_case(state.labels.serial, made.labels.serial)) {
      throw Refusal{coded("elsewhere", "this panel is being tested in slot {}.", other.number())};
    }
  }
  made.keeps_signed_in = line.sessions.hold(request.session);
  slot.start(std::move(made), whole_number(fields, "job"));
}

void prove_bench(Line& line, Slot& slot, const Request& request) {
  const auto fields = request.takes_signed({"purpose", "panel", "scan", "known", "sim_set", "job"});
  const Names purposes{enum_names<RunPurpose>().begin() + 1, enum_names<RunPurpose>().end() - 1};
  const auto purpose = named<RunPurpose>(std::string{purposes[fields.get("purpose").index_in(purposes)]}, "purpose");
  auto store = line.store();
  // A golden panel may be older than its model's label rule.
  const JobRequest asked{.applicant = {fields.get("scan").text(), "", request.credentials(), purpose, OnDoubt::warn},
                         .panel = fields.get("panel").text(),
                         .true_values = true_values_in(fields)};
  const auto known = replace_all(trim(fields.text_or("known", "")), "\n", "; ");
  auto job = make_proving_job(asked, known, *line.library.get(), line.bench.in_slot(slot.number()), store);
  job.keeps_signed_in = line.sessions.hold(request.session);
  slot.start(std::move(job), whole_number(fields, "job"));
}

// A trial is of the files as they are on the disk, since it is there to try an edit.
void start_trial(Line& line, Slot& slot, const Request& request) {
  const auto fields = request.takes_signed({"panel", "sequence", "scan", "sim_set", "job"});
  auto store = line.store();
  const JobRequest asked{
      .applicant = {fields.get("scan").text(), "", request.credentials(), RunPurpose::trial, OnDoubt::warn},
      .panel = fields.get("panel").text(),
      .sequence = fields.get("sequence").text(),
      .true_values = true_values_in(fields)};
  auto job = make_job(asked, line.library_on_disk(), line.bench.in_slot(slot.number()), store);
  job.keeps_signed_in = line.sessions.hold(request.session);
  slot.start(std::move(job), whole_number(fields, "job"));
}

void light_by_hand(Line& line, Slot& slot, const Request& request) {
  const auto fields = request.takes_signed({"panel", "job"});
  auto store = line.store();
  auto job = make_job_by_hand(line.library.get()->panel(fields.get("panel").text()), line.bench.in_slot(slot.number()),
                              store, request.credentials());
  job.keeps_signed_in = line.sessions.hold(request.session);
  slot.start(std::move(job), whole_number(fields, "job"));
}

// A stop is not held up by any field that it does not need.
void abort_job(Slot& slot, const Request& request) {
  const auto* seen = request.arguments.find("job");
  slot.abort(seen != nullptr ? std::optional{seen->integer(0, std::numeric_limits<int>::max())} : std::nullopt);
}

void give_photograph(Slot& slot, const Request& request) {
  const auto fields = request.takes({"question", "file", "file_name", "mark"});
  Attachment photograph{one_line(fields.text_or("file_name", "photograph.jpg"), "file's name"),
                        from_base64(fields.get("file").text())};
  if (photograph.size > largest_attachment || !photograph_of(photograph)) {
    throw InputError{{photograph.name},
                     coded("not_a_photograph", "a photograph must be a whole JPEG or PNG file of {} MiB at most.",
                           largest_attachment / mebibyte)};
  }
  slot.attach(fields.get("question").integer(0, std::numeric_limits<int>::max()), std::move(photograph),
              whole_number(fields, "mark").value_or(0));
}

// A request with neither kind of answer is the empty text, which is Enter alone.
void give_answer(const Line& line, Slot& slot, const Request& request) {
  auto keys = typed_answer_fields();
  keys.insert(keys.end(), {"question", "answer"});
  const auto fields = request.takes(keys);
  if (request.caller.has_accounts) {
    refuse_badge(line.store(), fields.text_or("answer", fields.text_or("value", "")));
  }
  const int id = fields.get("question").integer(0, std::numeric_limits<int>::max());
  const auto count_of = [&](const Names& names) {
    return std::ranges::count_if(names, [&](std::string_view name) { return fields.find(name) != nullptr; });
  };
  if (count_of(typed_answer_fields()) + count_of({"answer"}) > 1) {
    throw InputError{coded("two_answers", "a request can give only one answer.")};
  }
  slot.answer(id, count_of(typed_answer_fields()) > 0 ? line_for(fields, slot.open_question(id))
                                                      : one_line(fields.text_or("answer", ""), "answer"));
}

}  // namespace

std::vector<Route> slot_routes(Line& line) {
  using enum Route::Method;
  // Each answers with the slot as it then is.
  const auto on_slot = [&line](const std::function<void(Slot&, const Request&)>& act) {
    return [&line, act](const Request& request) {
      const std::size_t index =
          Node::of_text(request.path.front(), {"slot"}).integer(1, static_cast<int>(line.slots.size())) - 1;
      act(line.slots[index], request);
      return Response{slot_json(index, line.slots[index].state())};
    };
  };
  const auto list = [&line](const Request&) {
    std::vector<std::string> documents;
    for (const auto& slot : line.slots) {
      documents.push_back(slot_json(documents.size(), slot.state()));
    }
    return Response{json_array(documents)};
  };
  const auto events = [bulletin = std::make_shared<Bulletin>(line.slots)](const Request& request) {
    return Response{.type = "text/event-stream", .stream = [bulletin, closing = request.closing](const Sink& sink) {
                      bulletin->stream(sink, closing);
                    }};
  };
  const std::string slot = "/api/slots/([0-9]{1,4})";
  return {{get, "/api/slots", Rights::view, list},
          {get, "/api/events", Rights::view, events},
          {get, slot, Rights::view, on_slot([](Slot&, const Request&) {})},
          {post, slot + "/start", Rights::operate, on_slot(std::bind_front(start_job, std::ref(line)))},
          {post, slot + "/answer", Rights::operate, on_slot(std::bind_front(give_answer, std::cref(line)))},
          {post, slot + "/photograph", Rights::operate, on_slot(give_photograph)},
          {post, slot + "/abort", Rights::stop, on_slot(abort_job)},
          {post, slot + "/by-hand", Rights::operate, on_slot(std::bind_front(light_by_hand, std::ref(line)))},
          {post, slot + "/prove", Rights::operate, on_slot(std::bind_front(prove_bench, std::ref(line)))},
          {post, slot + "/trial", Rights::operate, on_slot(std::bind_front(start_trial, std::ref(line)))},
          {post, slot + "/check", Rights::operate, on_slot([](Slot& one, const Request&) { one.check_instruments(); })},
          {post, slot + "/power-off", Rights::stop, on_slot([](Slot& one, const Request&) { one.secure(); })}};
}

}  // namespace panelqc
