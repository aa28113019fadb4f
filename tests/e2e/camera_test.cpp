#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "tests/support/camera_trials.hpp"

namespace panelqc::test {
namespace {

void draw(const Folder& folder, const std::string& python) {
  const auto exited = Process{folder, {"/usr/bin/python3", "-c", "from PIL import Image\n" + python}}.wait();
  REQUIRE_MESSAGE(exited.code == 0, exited.err);
}

doctest::skip needs_a_network_of_its_own() { return {Process{Folder{}, {"unshare", "-rn", "true"}}.wait().code != 0}; }

TEST_CASE("tilted, vignetted, noisy JPEG photographs give each of their defects, and no other") {
  const Folder folder;
  const auto drawn = Process{folder, {"/usr/bin/python3", PANELQC_ROOT "/tests/e2e/photographs.py", "0", "12"}}.wait();
  for (const auto& truth : nlohmann::json::parse(drawn.out)) {
    const auto seen = nlohmann::json::parse(panelqc(folder, {"image", truth["file"], "--json"}).out);
    INFO(truth.dump(), seen.dump());
    CHECK(seen["panel_found"] == true);
    CHECK(seen["defects"].size() == truth["defects"].size());
    for (const auto& defect : truth["defects"]) {
      CHECK(std::ranges::any_of(seen["defects"], [&](const auto& found) {
        const auto off = [&](const std::string& axis) { return double{found[axis + "_px"]} - double{defect[axis]}; };
        return found["kind"] == defect["kind"] &&
               std::hypot(off("x"), off("y")) < (contains(std::string{defect["kind"]}, "dot") ? 2.5 : 25);
      }));
    }
  }
}

TEST_CASE("what is no picture, is cut short or is too large is refused, and a picture of no panel says so") {
  const Folder folder;
  folder.write("notes.png", "not a picture");
  draw(folder,
       "Image.new('1', (9000, 8000)).save('large.png')\n"
       "Image.effect_mandelbrot((640, 480), (-0.8, 0.1, -0.7, 0.2), 200).save('busy.jpg')");
  folder.write("half.jpg", folder.read("busy.jpg").substr(0, 5000));
  for (const auto& [file, cause] : {std::pair{"notes.png", "notes.png: this is no PNG"},
                                    {"large.png", "large.png: this picture is over the limit of 64 megapixels"},
                                    {"half.jpg", "half.jpg: this picture is damaged"}}) {
    const auto refused = panelqc(folder, {"image", file});
    CHECK(refused.code == 2);
    CHECK_MENTIONS(refused.err, cause);
  }
  folder.write("busy.jpg", folder.read("busy.jpg") + "a phone's own data, with \xFF\xDA in it");
  const auto busy = panelqc(folder, {"image", "busy.jpg", "--json"});
  CHECK(nlohmann::json::parse(busy.out)["panel_found"] == false);
  CHECK(nlohmann::json::parse(busy.out)["defects"].empty());
}

TEST_CASE("a folder of pictures stands in for the camera, and doctor says what it can resolve") {
  const Folder folder;
  Rig rig;
  set_up_camera(rig, "B141EW04-V6");
  rig.options.true_values = {{"bright_dots", 2}};
  save_pictures(rig, folder);
  const auto server = serve_with_pictures(folder, "B141EW04-V6");
  const auto ran =
      panelqc(folder, {"run", "camera", "--bench", "bench.yaml", "--panel", "B141EW04-V6", "--serial", "S"});
  CHECK_MESSAGE(ran.code < 2, ran.out, ran.err);
  CHECK_MENTIONS(ran.out, "bright_dots");
  CHECK_MENTIONS(panelqc(folder, {"doctor", "--bench", "bench.yaml", "--panel", "B141EW04-V6"}).out,
                 "2.6 pixels for each of the panel's");
  CHECK_MENTIONS(panelqc(folder, {"doctor", "--bench", "bench.yaml", "--panel", "B101UAT02.2"}).out,
                 "does not resolve single dots");
}

// A 4 % shadow of dust on the lens is a mura to the camera, and nothing to the eye.
Exited with_lens_dust(const Folder& folder, const std::string& serial) {
  return panelqc(folder, {"run", "camera", "--bench", "sim", "--panel", "panel.yaml", "--serial", serial, "--sim-set",
                          "lens_dust=4"});
}

constexpr const char* panel_without_mura = "panel: M\nextends: LQ043T3DX02\nlimits: {mura_defects: {max: 0}}";

TEST_CASE("a finding that stays at one place on different panels goes to the operator, and names the others") {
  const Folder folder;
  folder.write("panel.yaml", panel_without_mura);
  for (const auto* serial : {"A1", "A1", "A2"}) {
    CHECK(with_lens_dust(folder, serial).code == 1);
  }
  const auto third = with_lens_dust(folder, "A3");
  CHECK_MESSAGE(third.code == 0, third.out, third.err);
  CHECK_MENTIONS(third.out, "such as A1, A2");
  // What the eye sees too is the panel's, however often it comes.
  for (const auto* serial : {"B1", "B2", "B3"}) {
    CHECK(panelqc(folder, {"run", "camera", "--bench", "sim", "--panel", "panel.yaml", "--serial", serial, "--sim-set",
                           "mura_defects=1"})
              .code == 1);
  }
}

TEST_CASE("a flat field takes the lens's dust out, and a picture of a panel is refused as one") {
  const Folder folder;
  folder.write("panel.yaml", panel_without_mura);
  const auto taken = panelqc(
      folder, {"flat-field", "flat.png", "--bench", "sim", "--panel", "panel.yaml", "--sim-set", "lens_dust=4"});
  REQUIRE_MESSAGE(taken.code == 0, taken.err);
  draw(folder, "Image.new('I;16', (1368, 912), 30000).crop((-50, -50, 1318, 862)).save('framed.png')");
  for (const auto& [file, verdict] : {std::pair{"flat.png", Verdict::pass}, {"framed.png", Verdict::error}}) {
    Rig rig;
    set_up_camera(rig);
    rig.options.true_values = {{"lens_dust", 4}};
    auto plan = rig.plan();
    std::ranges::find(plan.bench.instruments, Role::camera, &InstrumentConfig::role)->flat_field =
        folder.path() + "/" + file;
    CHECK_MESSAGE(rig.run(plan) == verdict, rig.record.outcome.error.text);
    CHECK(rig.notes(NoteKind::defect).empty());
  }
}

// NumPy writes the light 80 + 40 x, for x from 0 at the left to 1 at the right, and a hundredth of it for black.
TEST_CASE("a photometer's export is judged alike as a matrix and as a TIFF, by itself and in a run") {
  const Folder folder;
  folder.write("panel.yaml", "panel: M\nextends: LQ043T3DX02\nlimits: {screen_uniformity_white: {min: 75 %}}");
  folder.write("exports.yaml", "sequence: exports\nsteps: [{whole_screen: {exports: .}}]");
  draw(folder, R"(
import numpy
light = numpy.tile(80 + 40 * (numpy.arange(1200) + 0.5) / 1200, (60, 1))
Image.fromarray(light.astype('float32')).save('S1 white.tif')
numpy.savetxt('s1_black.csv', light / 100, '%.5f', ',')
counted = numpy.vstack([numpy.arange(1201), numpy.hstack([numpy.arange(1, 61)[:, None], light])])
open('german.csv', 'w').write('Leuchtdichte\n\n' + '\n'.join(';'.join(f'{v:.4f}'.replace('.', ',') for v in row) for row in counted))
)");
  const double lost = 40 * 4.5 / 95.04;
  for (const auto* file : {"S1 white.tif", "german.csv"}) {
    const auto mapped = panelqc(folder, {"map", file, "--panel", "panel.yaml", "--json"});
    REQUIRE_MESSAGE(mapped.code == 1, mapped.err);
    CHECK(double{nlohmann::json::parse(mapped.out)["measurements"][0]["value"]} ==
          about(100 * (80 + lost) / (120 - lost), 0.004));
  }
  CHECK_MENTIONS(panelqc(folder, {"map", "s1_black.csv", "--black", "german.csv", "--panel", "panel.yaml"}).err,
                 "as bright as");
  folder.write("damaged.csv", "n/a" + folder.read("s1_black.csv"));
  CHECK_MENTIONS(panelqc(folder, {"map", "damaged.csv", "--panel", "panel.yaml"}).err,
                 "damaged.csv:1: this row has 1199 numbers");
  const auto run_on = [&](const char* serial) {
    return panelqc(folder, {"run", "exports.yaml", "--bench", "sim", "--panel", "panel.yaml", "--serial", serial});
  };
  CHECK(run_on("S1").code == 1);
  CHECK(!contains(run_on("S1").out, "before this run"));
  for (const auto& file : std::filesystem::directory_iterator{folder.path()}) {
    last_write_time(file, std::filesystem::file_time_type::clock::now() - 3h - 1min);
  }
  CHECK_MENTIONS(run_on("S1").out, "was written 3 h before this run");
  const auto other = run_on("S2");
  CHECK(other.code == 3);
  CHECK_MENTIONS(other.out + other.err, "S2 white");
}

// The fake camera takes GigE Vision's fixed port, so it gets a network that has nothing but loopback.
TEST_CASE("our driver takes a picture from Aravis's fake camera" * needs_a_network_of_its_own()) {
  const Folder folder;
  folder.write("bench.yaml", "bench: b\ninstruments: {it: {driver: aravis, at: 'gige:127.0.0.1'}}");
  folder.write("fake.py", R"(
import gi, subprocess, sys
gi.require_version('Aravis', '0.8')
from gi.repository import Aravis
subprocess.run(['/bin/ip', 'link', 'set', 'lo', 'up'], check=True)
talk = [sys.argv[1], 'talk', '--bench', 'bench.yaml', 'it', 'white 20 ms']
subprocess.run(talk)
camera = Aravis.GvFakeCamera.new('127.0.0.1', 'F1')
camera.get_fake_camera().write_register(0x104, 64)  # Its height. It cannot send a lost packet again.
subprocess.run(talk, check=True)
)");
  const auto exited = Process{folder, {"unshare", "-rn", "/usr/bin/python3", "fake.py", PANELQC_BINARY}}.wait();
  CHECK_MESSAGE(exited.code == 0, exited.err);
  CHECK_MENTIONS(exited.err, "Aravis says");
  CHECK_MENTIONS(exited.out + exited.err, "Aravis Fake, serial F1");
  CHECK_MENTIONS(exited.out, "512 x 64 pixels in 20 ms");
}

}  // namespace
}  // namespace panelqc::test
