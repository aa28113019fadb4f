#include "tests/support/oversized.hpp"

#include <fmt/format.h>

#include "core/base/text.hpp"

namespace panelqc::test {
namespace {

std::string copies(int count, const std::string& piece) {
  return repeated(count, [&](int) { return piece; });
}

Arguments checking(const Folder& folder, const std::string& sequence) {
  folder.write("s.yaml", "sequence: s\n" + sequence);
  return {"check", folder.path("s.yaml"), "--panel", "B140RW02-V1", "--bench", "sim"};
}

// Each file includes the next ten times, and the last has one step.
Arguments fanning_out(const Folder& folder, const std::string& head, const std::string& with, int fan) {
  constexpr int levels = 8;
  const auto steps = [&](int level) {
    return head + "steps:\n" + copies(fan, fmt::format("- include: {{file: {}.yaml{}}}\n", level, with));
  };
  for (int level = 1; level <= levels; ++level) {
    folder.write(fmt::format("{}.yaml", level),
                 "sequence: part\n" + (level < levels ? steps(level + 1) : head + "steps:\n- uniformity\n"));
  }
  return checking(folder, replace_all(steps(1), "steps:\n", "steps:\n- power_on\n"));
}

Arguments listing(const Folder& folder, const std::string& text) {
  folder.write("list.csv", text);
  return opening_with(folder.path("list.csv"));
}

}  // namespace

std::string repeated(int count, const std::function<std::string(int)>& piece) {
  std::string text;
  for (int index = 0; index < count; ++index) {
    text += piece(index);
  }
  return text;
}

Arguments opening_with(const std::string& list) {
  return {"lot",         "open",  "L1", "--supplier",  "Acme",           "--panel",
          "B140RW02-V1", "--aql", "1",  "--simulated", "--packing-list", list};
}

const std::vector<Oversized>& oversized_inputs() {
  static const std::vector<Oversized> inputs{
      {"includes that fan out",
       [](const Folder& f) { return fanning_out(f, copies(2000, "# A long comment.\n"), "", 10); }},
      {"parameters that fan out",
       [](const Folder& f) {
         return fanning_out(f, "params: {a: 1}\n", ", with: {a: [" + copies(50, "$a, ") + "1]}", 1);
       }},
      {"too many steps", [](const Folder& f) { return checking(f, "steps:\n" + copies(200'001, "- wait: 1 ms\n")); }},
      {"nested brackets",
       [](const Folder& f) { return checking(f, "steps: " + copies(8000, std::string(1000, '[') + "\n")); }},
      {"nested brackets among closing ones in quotes",
       [](const Folder& f) { return checking(f, "steps: " + copies(4000, copies(100, "[\"]\",") + "\n")); }},
      {"nested anchors",
       [](const Folder& f) {
         const auto anchors = repeated(38, [](int level) { return fmt::format("&a{} [", level); });
         return checking(f, "steps:\n  " + anchors + copies(120, copies(1000, "1,") + "\n  ") + std::string(38, ']') +
                                "\nparams: *a0");
       }},
      {"aliases that fan out",
       [](const Folder& f) {
         return checking(f, "a0: &a0 [1]\n" + repeated(9, [](int n) {
                              return fmt::format("a{0}: &a{0} [{1}]\n", n + 1, copies(10, fmt::format("*a{}, ", n)));
                            }));
       }},
      {"a PDF of too many pages",
       [](const Folder& f) {
         const auto kids = repeated(20'000, [](int n) { return fmt::format("{} 0 R ", n + 3); });
         const auto pages =
             repeated(20'000, [](int n) { return fmt::format("{} 0 obj<</Type/Page/Parent 2 0 R>>endobj\n", n + 3); });
         f.write("long.pdf",
                 "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Count 20000/Kids[" + kids +
                     "]>>endobj\n" + pages + "trailer<</Root 1 0 R>>\n%%EOF\n");
         return Arguments{"draft", f.path("long.pdf")};
       }},
      {"a huge range of serials", [](const Folder& f) { return listing(f, "A0000000001~A9999999999\n"); }},
      {"too many serials",
       [](const Folder& f) {
         return listing(f, repeated(1'000'001, [](int n) { return fmt::format("{:07}\n", n); }));
       }},
      {"too many columns", [](const Folder& f) { return listing(f, copies(4'000'000, "a,")); }}};
  return inputs;
}

}  // namespace panelqc::test
