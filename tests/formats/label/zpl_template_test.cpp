#include "formats/label/zpl_template.hpp"

#include "tests/support/checks.hpp"

namespace panelqc::test {
namespace {

std::string filled(const std::string& fields, const std::string& text) {
  const ZplTemplate label{{FileKind::label, "a.zpl", "^XA\n" + fields + "^XZ"}, {"serial", "n"}};
  return label.fill([&](const std::string& name) { return name == "n" ? TextTemplate::Filling{26.5} : text; });
}

// The codes are those of ASCII, and the signs for Code 128 are from the table of ^BC in Zebra's guide.
TEST_CASE("a text in a label stays data, whatever marks its template uses") {
  CHECK(filled("^FD{serial}^FS", "A^XZ~JR_1\n") == "^XA\n^FH^FDA_5EXZ_7EJR_5F1_0A^FS^XZ");
  CHECK(filled("^FH#^FD#41{serial}^FS", "#_^") == "^XA\n^FH#^FD#41#23_#5E^FS^XZ");
  CHECK(filled("^FDpart_41 {serial}^FS", "^") == "^XA\n^FH`^FDpart_41 `5E^FS^XZ");
  CHECK(filled("^BCN^FD{serial}^FS^FD{serial}^FS", ">") == "^XA\n^BCN^FH^FD>0^FS^FH^FD>^FS^XZ");
  CHECK(filled("^FD{n:000.00} {not a gap}^FS", "") == "^XA\n^FH^FD026.50 {not a gap}^FS^XZ");
}

TEST_CASE("a gap that is unknown or outside a field is refused with its line") {
  CHECK_MENTIONS(error_of([] { return filled("^FD{seriall}^FS", ""); }), "a.zpl:2: \"seriall\" is no value");
  CHECK_MENTIONS(error_of([] { return filled("\n^FO{serial},1", ""); }), "a.zpl:3: {serial} must stand between");
}

}  // namespace
}  // namespace panelqc::test
