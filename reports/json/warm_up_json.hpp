#pragma once

#include "metrology/warm_up/model_review.hpp"

namespace panelqc {

[[nodiscard]] std::string model_json(const ModelReview& review);

}  // namespace panelqc
