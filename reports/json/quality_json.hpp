#pragma once

#include <functional>
#include <span>

#include "metrology/statistics/gauge_study.hpp"
#include "metrology/statistics/scorecard.hpp"
#include "metrology/statistics/statistics.hpp"
#include "reports/model/document.hpp"

namespace panelqc {

// The JSON documents of statistics. Their fields are a contract too.

// `charts` gives a supplier's charts, which are added as SVG.
[[nodiscard]] std::string scorecard_json(const Scorecard& card,
                                         const std::function<std::vector<Drawing>(const SupplierScore&)>& charts = {});

// With `in_detail`, each key has its recent points. With `chart_words`, it has charts in that language, as SVG.
[[nodiscard]] std::string quality_json(const Quality& quality, bool in_detail,
                                       const MessageCatalogue* chart_words = nullptr);
[[nodiscard]] std::string gauge_json(const GaugeStudy& study, bool simulated, const std::vector<Message>& guesses = {});

}  // namespace panelqc
