#pragma once

#include <nlohmann/json_fwd.hpp>

#include "core/yaml/program.hpp"
#include "sequences/steps/camera/photo_session.hpp"

namespace panelqc {

// Carries out what a running program asks of the station. Most requests are steps, written as in a sequence.
class Requests {
public:
  Requests(const Program& program, Stretch stretch, Workbench& work);
  ~Requests();
  Requests(const Requests&) = delete;
  Requests& operator=(const Requests&) = delete;

  // Returns the answer, as a line of JSON. Throws StationFault for a request that is wrong.
  [[nodiscard]] std::string serve(const std::string& word, const nlohmann::json& argument);

  // A question's time is the operator's, and does not count against the program.
  [[nodiscard]] Seconds time_asking() const { return time_asking_; }

private:
  [[nodiscard]] std::string run_as_step(const StepKind& kind, Node arguments);
  void require_ready_for(const Step& step) const;
  void attach(const std::string& file);
  [[nodiscard]] std::string photograph(const Node& pattern);

  const Program* program_;
  Workbench* work_;
  PlanningContext planning_;
  Location where_;
  Seconds time_asking_{};
  int attachments_{};
  std::optional<PhotoSession> camera_;
  std::filesystem::path scratch_;  // A folder for photographs, once one has been taken.
};

}  // namespace panelqc
