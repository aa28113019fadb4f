#include "instruments/sim/simulated_operator.hpp"

#include <fmt/format.h>

namespace panelqc::sim {

void handle_panel(Fixture& fixture, const Question& question) {
  if (question.topic == topic::fit_good_panel || question.topic == topic::refit_panel) {
    fixture.exchange_panel();
  }
}

std::string SimulatedOperator::ask(const Question& question, const std::stop_token& stop) {
  if (question.power_is_off || question.topic == topic::confirm) {
    clock_->sleep_for(5s, stop);
    handle_panel(*fixture_, question);
    return question.answer == Answer::yes_no ? "yes" : "";
  }
  const auto& sizes = fixture_->model().sizes;
  const auto size = sizes.find(question.topic);
  if (size == sizes.end() && question.topic != topic::defects && !question.topic.starts_with("ring") &&
      question.topic != "dark_probe") {
    return person_->ask(question, stop);
  }
  clock_->sleep_for(5s, stop);
  if (size == sizes.end()) {
    return question.topic == topic::defects ? next_defect() : "";
  }
  return fmt::format("{:.3f}", gauges_.reads(question.topic == "weight" ? Term::weight : Term::length, size->second));
}

std::string SimulatedOperator::next_defect() {
  const auto& picture = fixture_->picture(clock_->now());
  const int green = picture.empty() ? 0 : picture.front().rgb[1];
  for (const auto& defects = fixture_->model().defects; looked_at_ < defects.size();) {
    const auto& defect = defects[looked_at_++];
    if (green >= defect.shows_from && green <= defect.shows_to) {
      return fmt::format("{} {:.0f} {:.0f}", defect.kind, defect.position.x.value, defect.position.y.value);
    }
  }
  looked_at_ = 0;
  return {};
}

}  // namespace panelqc::sim
