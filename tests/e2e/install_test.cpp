#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {

TEST_CASE("the package installs into an empty root, and runs the demo from there") {
  const Folder folder;
  const auto shell = [&](const std::string& script) {
    const auto exited = Process{folder, {"bash", "-euc", "PATH=$PATH:/usr/sbin:/sbin; " + script}}.wait();
    CHECK_MESSAGE(exited.code == 0, exited.out, exited.err);
    return exited.out;
  };
  shell("cpack --config '" + (std::filesystem::path{PANELQC_BINARY}.parent_path() / "CPackConfig.cmake").string() +
        "' -B .");
  shell(
      "mkdir -p root/var/lib/dpkg empty; dpkg --root=$PWD/root --log=log --force-depends,not-root,script-chrootless -i "
      "panelqc_*.deb");
  for (const auto* library : {"libpq5", "libsqlite3-0", "libcairo2", "libsdl2", "libserialport0", "fonts-liberation"}) {
    CHECK_MENTIONS(shell("dpkg-deb -f panelqc_*.deb Depends"), library);
  }
  CHECK_MENTIONS(shell("cd empty; ../root/usr/bin/panelqc demo; ls panelqc-demo/reports/*.pdf"), "FAIL");
  CHECK_MENTIONS(folder.read("root/usr/share/man/man1/panelqc.1"), ".SS panelqc lot open");
  CHECK(folder.has("root/usr/lib/systemd/system/panelqc.service"));
  CHECK(folder.has("root/usr/lib/udev/rules.d/70-panelqc.rules"));
  CHECK(shell("source root/usr/share/bash-completion/completions/panelqc; try() { COMP_WORDS=(panelqc \"$@\"); "
              "COMP_CWORD=$#; _panelqc; echo \"${COMPREPLY[@]}\"; };"
              "try ver; try lot op; try lot open --sup; try run --panel B156") ==
        "verify\nopen\n--supplier\nB156XTN04.1\n");
}

TEST_CASE("another program holds every shipped file to the schemas, and refuses a mistyped key") {
  const Folder folder;
  REQUIRE(panelqc(folder, {"schema", "-o", "."}).code == 0);
  const auto exited = Process{
      folder,
      {"/usr/bin/python3", "-c", R"(
import glob, json, jsonschema, sys, yaml
for kind, files, good, bad in [('panel', 'sequences/panels', 'abs_max:', 'abs_mx:'), ('sequence', 'sequences/library', '- power_on', '- power_up'),
                               ('sequence', 'sequences/library', '- include', '- inclde'), ('bench', 'station/benches', 'driver: grbl', 'driver: grlb')]:
    schema = json.load(open(kind + '.schema.json'))
    jsonschema.Draft7Validator.check_schema(schema)
    texts = [open(path, encoding='utf8').read() for path in glob.glob(f'{sys.argv[1]}/{files}/*.yaml')]
    for text in texts:
        jsonschema.validate(yaml.safe_load(text), schema)
    print({jsonschema.Draft7Validator(schema).is_valid(yaml.safe_load(text.replace(good, bad))) for text in texts if good in text})
)",
       PANELQC_ROOT}}.wait();
  CHECK_MESSAGE(exited.out == "{False}\n{False}\n{False}\n{False}\n", exited.err);
}

TEST_CASE("with its settings in one file, a station needs no flags, and the demo leaves it alone") {
  const Folder folder;
  folder.write("station/panelqc.yaml", "bench: sim\ndatabase: data/q.db\nreports: out\nlibrary: lib");
  folder.write("station/lib/a.yaml", "sequence: ours\nsteps: [power_on, lit]");
  CHECK(
      panelqc(folder, {"run", "ours", "--panel", "B156XTN04.1", "--serial", "S1", "--settings", "station/panelqc.yaml"})
          .code == 0);
  CHECK((folder.has("station/data/q.db") && folder.has("station/out") && !folder.has("panelqc.db")));
  CHECK_MENTIONS(panelqc(folder, {"serve"}).err, "--bench is required");
  folder.write("panelqc.yaml", "database: real.db\nbnch: sim");
  CHECK_MENTIONS(panelqc(folder, {"runs"}).err, "panelqc.yaml:2:1: unknown key");
  CHECK((panelqc(folder, {"demo"}).code == 0 && !folder.has("real.db")));
}

TEST_CASE("the umask decides whether the group may write to a new database") {
  for (const auto& [umask, mode] : {std::pair{"002", "664\n"}, {"077", "600\n"}}) {
    const Folder folder;
    const auto* const script =
        "umask $1; \"$0\" lot open L --supplier A --panel B156XTN04.1 --size 8 --full >&2; stat -c %a panelqc.db";
    CHECK(Process{folder, {"bash", "-euc", script, PANELQC_BINARY, umask}}.wait().out == mode);
  }
}

TEST_CASE("a mistake in the settings is named by its line, and never shows a secret") {
  const Folder folder;
  for (const auto* text :
       {"plant:postgresql://u:sesame@127.0.0.1:1/x", "port: 80\n  plant:postgresql://u:sesame@127.0.0.1:1/x",
        "company: A\n  plant:postgresql://u:sesame@127.0.0.1:1/x", "plant: mysql://u:sesame@127.0.0.1:1/x",
        "webhook_token sesame", "sesamesesamesesame", "sesame1", "webhook: http://u:sesame@127.0.0.1:1/",
        "webhook: http://127.0.0.1:99999999999/sesame"}) {
    folder.write("panelqc.yaml", std::string{"bench: sim\n"} + text + "\n");
    const auto said = panelqc(folder, {"sync"}).err;
    CHECK_MESSAGE((said.starts_with("panelqc.yaml:2:") && !contains(said, "sesame")), said);
  }
}

}  // namespace panelqc::test
