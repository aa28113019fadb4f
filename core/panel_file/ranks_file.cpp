#include <algorithm>

#include "core/base/encoding.hpp"
#include "core/panel_file/panel_file.hpp"
#include "core/panel_file/panel_sections.hpp"

namespace panelqc {
namespace {

PanelLimit read_rank_limit(const Node& row, const PanelSpec& panel) {
  const auto key = panel.key(row.key);
  if (!key) {
    row.fail_key(coded("unknown_rank_key", "this panel has no key {}. {}", quote(row.key),
                       suggest(row.key, names_of(panel.keys->keys()))));
  }
  const auto limit = read_limit(Fields{row, "the limit " + quote(key->name), {"min", "max"}}, key->unit);
  if (!limit.bounded()) {
    row.fail_key(coded("rank_limit_empty", "the limit {} has no min or max.", quote(key->name)));
  }
  return {*key, limit, row.key_where};
}

}  // namespace

std::vector<Rank> read_ranks(const Node& node, const PanelSpec& panel) {
  std::vector<Rank> ranks;
  for (const auto& entry : node.entries()) {
    if (!ranks.empty() && ranks.back().limits.empty()) {
      entry.fail_key(coded("rank_out_of_reach", "no panel can get here, since {} has no limits and takes them all.",
                           quote(ranks.back().name)));
    }
    auto& rank = ranks.emplace_back(Rank{Node::of_text(entry.key, entry.key_where).parsed([](const std::string& name) {
      return required_name(name, "name");
    })});
    for (const auto& row : entry.entries()) {
      rank.limits.push_back(read_rank_limit(row, panel));
    }
  }
  return ranks;
}

std::string order_of_ranks(const Node& root) {
  std::vector<Node> lists;
  if (const auto* bins = root.find("bins")) {
    lists = bins->children;
  }
  if (const auto* grades = root.find("grades")) {
    lists.push_back(*grades);
  }
  std::ranges::sort(lists, {}, &Node::key);
  std::string order;
  for (const auto& list : lists) {
    for (const auto& rank : list.children) {
      order += rank.key + "\n";
    }
  }
  return order;
}

}  // namespace panelqc
