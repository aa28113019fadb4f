#include <algorithm>
#include <map>
#include <sstream>
#include <variant>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include "core/yaml/yaml.hpp"

namespace panelqc {
namespace {

constexpr std::size_t deepest_nesting = 40;
constexpr std::size_t most_aliased_values = 100'000;
constexpr std::size_t longest_line = 65'536;
constexpr std::size_t most_marks = 1'000'000;
constexpr std::size_t most_dashed_items = 200'000;

// yaml-cpp lets a quotation that is left open swallow the lines after it, limits and all. Those that do belong to it
// are indented further than the line where it opens.
bool is_left_open(std::string_view text, std::size_t opening) {
  const auto indent_at = [&](std::size_t line) { return text.find_first_not_of(' ', line) - line; };
  const auto first_line = text.rfind('\n', opening) + 1;
  const char mark = text[opening];
  for (auto at = opening + 1; at < text.size(); ++at) {
    const auto rest = text.substr(at);
    if (mark == '"' ? rest.starts_with("\\\"") || rest.starts_with("\\\\") : rest.starts_with("''")) {
      ++at;
    } else if (rest.front() == mark) {
      return false;
    } else if (rest.front() == '\n' && !rest.starts_with("\n\n") && indent_at(at + 1) <= indent_at(first_line)) {
      break;
    }
  }
  return true;
}

// yaml-cpp's own tree accepts repeated keys and unbounded aliases, so ours is built from its events.
class TreeBuilder final : public YAML::EventHandler {
public:
  TreeBuilder(std::string_view text, const std::string& file)
      : text_{text}, file_{file}, root_{.where = {file_, 1, 0}} {}

  Node take_root() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { add({.where = at(mark)}, anchor); }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    if (const auto opening = tag == "!" ? text_.find_first_of("\"'|>", mark.pos) : std::string_view::npos;
        opening != std::string_view::npos && contains("\"'", text_.substr(opening, 1)) &&
        is_left_open(text_, opening)) {
      throw InputError{at(mark), coded("quotation_open", "this quotation is not closed.")};
    }
    const bool is_terminator = std::ranges::all_of(value, is_control);
    add(Node::of_text(is_terminator ? value : std::string{trim(value)}, at(mark)), anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      throw InputError{at(mark), coded("alias_in_itself", "this alias is inside the value that it names.")};
    }
    const auto& anchored =
        std::visit([this](const auto& anchor_of) -> const Node& { return node_at(anchor_of); }, found->second);
    const auto extent = extent_of(anchored);
    check_depth(extent.depth, mark);
    aliased_values_ += extent.values;
    if (aliased_values_ > most_aliased_values) {
      throw InputError{at(mark),
                       coded("aliases_too_large", "aliases repeat over the limit of {} values.", most_aliased_values)};
    }
    auto copy = anchored;
    copy.key.clear();
    add(std::move(copy), YAML::NullAnchor);
  }

private:
  struct Open {
    Node node;
    YAML::anchor_t anchor{};
    std::optional<Node> key;
    std::map<std::string, int> key_lines;
  };

  // A list or a map is remembered by its place among each level's children. Copies would multiply with nesting.
  using Path = std::vector<std::size_t>;

  using Anchored = std::variant<Node, Path>;

  [[nodiscard]] static const Node& node_at(const Node& scalar) { return scalar; }

  [[nodiscard]] const Node& node_at(const Path& path) const {
    std::size_t level = 0;
    while (path[level] == open_[level].node.children.size()) {
      ++level;
    }
    const auto* node = &open_[level].node;
    for (; level < path.size(); ++level) {
      node = &node->children[path[level]];
    }
    return *node;
  }

  void remember(const Node& node, YAML::anchor_t anchor) {
    Path path(open_.size());
    std::ranges::transform(open_, path.begin(), [](const Open& level) { return level.node.children.size(); });
    anchors_[anchor] = node.children.empty() ? Anchored{node} : Anchored{path};
  }

  [[nodiscard]] Location at(const YAML::Mark& mark) const { return {file_, mark.line + 1, mark.column + 1}; }

  void check_depth(std::size_t more, const YAML::Mark& mark) const {
    if (open_.size() + more > deepest_nesting) {
      throw InputError{at(mark),
                       coded("yaml_too_deep", "this is nested deeper than the limit of {} levels.", deepest_nesting)};
    }
  }

  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    check_depth(1, mark);
    open_.push_back({.node = {.kind = kind, .where = at(mark)}, .anchor = anchor});
  }

  void close() {
    auto done = std::move(open_.back());
    open_.pop_back();
    add(std::move(done.node), done.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (open_.empty()) {
      anchors_.clear();
      set_root(std::move(node));
      return;
    }
    if (anchor != YAML::NullAnchor) {
      remember(node, anchor);
    }
    auto& parent = open_.back();
    if (parent.node.is_map() && !parent.key) {
      const auto [first, fresh] = parent.key_lines.emplace(lower(node.text()), node.where.line);
      if (!fresh) {
        node.fail(coded("key_twice", "the key {} is on line {} and again on line {}. Keep one of them.",
                        quote(node.scalar), first->second, node.where.line));
      }
      parent.key = std::move(node);
      return;
    }
    if (parent.key) {
      node.key = std::move(parent.key->scalar);
      node.key_where = std::move(parent.key->where);
      if (node.is_null()) {
        node.where = node.key_where;  // The parser places an absent value on the line after it.
      }
      parent.key.reset();
    }
    parent.node.children.push_back(std::move(node));
  }

  void set_root(Node node) {
    if (node.is_null()) {
      return;
    }
    if (!root_.is_null()) {
      node.fail(coded("second_document", "a second YAML document starts here. Give it a file of its own."));
    }
    root_ = std::move(node);
  }

  std::string_view text_;
  InputName file_;
  Node root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Anchored> anchors_;
  std::size_t aliased_values_{};
};

// Faults that yaml-cpp reports late, obscurely or not at all.
void check_lines(std::string_view text, const std::string& file) {
  int number = 0;
  for (const auto line : split(text, '\n')) {
    ++number;
    const auto content = trim(line);
    if (line.size() > longest_line) {
      throw InputError{{file, number},
                       coded("line_too_long", "this line is over the limit of {} characters.", longest_line)};
    }
    if (std::ranges::any_of(line, [](char c) { return is_control(c) && c != '\t'; })) {
      throw InputError{{file, number},
                       coded("control_characters", "this line has control characters. Is it a text file?")};
    }
    if (!content.empty() && !content.starts_with('#') && contains(line.substr(0, line.find(content)), "\t")) {
      throw InputError{{file, number}, coded("tab_indent", "this line is indented with a tab. YAML needs spaces.")};
    }
  }
}

// yaml-cpp may read far ahead before its first event, and keeps 200 bytes for each mark. So they are counted first.
void check_size(std::string_view text, const std::string& file) {
  constexpr int surely_too_deep = 10'000;  // A prompt may have a bracket that is never closed.
  std::size_t marks = 0;
  std::size_t items = 0;
  int brackets = 0;
  int number = 0;
  for (const auto line : split(text, '\n')) {
    ++number;
    const auto content = trim(line).starts_with('#') ? "" : trim(line);
    items += content.starts_with("- ") || content == "-" ? 1 : 0;
    for (std::size_t at = 0; at < content.size(); ++at) {
      const char c = content[at];
      const bool opens = c == '[' || c == '{';
      const bool stands_alone = at + 1 == content.size() || content[at + 1] == ' ' || content[at + 1] == '\t';
      marks += static_cast<std::size_t>(opens || c == ',' || c == ':' || (stands_alone && (c == '-' || c == '?')));
      brackets = std::max(0, brackets + static_cast<int>(opens) - static_cast<int>(c == ']' || c == '}'));
    }
    if (brackets > surely_too_deep) {
      throw InputError{{file, number},
                       coded("yaml_too_deep", "this is nested deeper than the limit of {} levels.", deepest_nesting)};
    }
    if (marks > most_marks || items > most_dashed_items) {
      throw InputError{
          {file, number},
          coded("yaml_too_large", "this file is over the limit of {} values, or {} steps or other items with a dash.",
                most_marks, most_dashed_items)};
    }
  }
}

}  // namespace

Node parse_yaml(const std::string& text, const std::string& file) {
  check_lines(text, file);
  check_size(text, file);
  std::istringstream stream{text};
  TreeBuilder builder{text, file};
  try {
    // The bound is needed: on a stray comma, yaml-cpp finds empty documents for ever.
    YAML::Parser parser{stream};
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == 3) {
        throw InputError{{file},
                         coded("yaml_stray_text", "this is not valid YAML: there is stray text after its end.")};
      }
    }
  } catch (const YAML::Exception& error) {
    throw InputError{{file, error.mark.line + 1, error.mark.column + 1},
                     coded("yaml_invalid", "this is not valid YAML: {}.", error.msg)};
  }
  return builder.take_root();
}

}  // namespace panelqc
