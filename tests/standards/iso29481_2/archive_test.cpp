#include "core/zip/zip_writer.hpp"
#include "tests/standards/iso29481_2/permits.hpp"

#include <expressdb/iso29481_2/archive.hpp>

#include <algorithm>
#include <random>

namespace expressdb::test {
namespace {

namespace fs = std::filesystem;

/// Relative to the folder, sorted.
Words names_in(const fs::path& folder) {
  Words names;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) {
      names.push_back(entry.path().lexically_relative(folder).string());
    }
  }
  std::ranges::sort(names);
  return names;
}

} // namespace

/// A project with two framework versions, a successor and three files, one of them a framework.
struct BusyProject : Permits {
  BusyProject() {
    begin(input("visi-fw.xml"));
    send("m1",
         {"Permit", "--transaction-id", "old", "--set", "Price=1", "--set",
          "dateSend=2025-03-01T23:30:00-02:00", "--attach", "Drawing=" + write("plan.txt", "first"),
          "--attach", "Drawing=" + write("proposal.xml", read_file(input("visi-fw-promise.xml")))});
    with_schemas({"init", database, input("visi-fw-v2.xml")});
    interaction({"accept", database, people_with_deputy("urn:example:permit:2", true)});
    const std::string second = draft("m2", {"Permit", "--transaction-id", "new", "--set", "Cost=2",
                                            "--set", "dateSend=2025-03-03T10:00:00Z", "--attach",
                                            "Drawing=" + write("plan.txt", "second"), "--set",
                                            "name=../" + std::string(300, 'n') + ".txt"});
    write("m2.xml", replaced(read_file(second), "<description>Permit to work",
                             "<description>../é: " + std::string(300, 's')));
    interaction({"accept", database, second});
    send("m3", {"old", "--set", "dateSend=2025-03-04T10:00:00Z"});
    interaction({"export", database, folder});
  }

  [[nodiscard]] std::string state_of(const std::string& project) const {
    return rows({"history"}, project) + rows({"status"}, project) + rows({"appendices"}, project) +
           rows({"next", "new"}, project) + rows({"next"}, project);
  }

  [[nodiscard]] fs::path archived(const std::string& ending) const {
    const Words names = names_in(folder);
    return fs::path(folder) / *std::ranges::find_if(names, [&](const std::string& name) {
             return name.ends_with(ending);
           });
  }

  std::string folder = path("archive");
  std::string copy = path("copy.xdb");
};

BOOST_AUTO_TEST_SUITE(archive_test)

BOOST_FIXTURE_TEST_CASE(an_archive_has_the_layout_of_the_guide_and_gives_the_same_project,
                        BusyProject) {
  const Words names = names_in(folder);
  BOOST_TEST(names.at(0) == "Communicatie/2025/03/02/Permit to work_old/20250302_0130_Ask_m1.xml");
  BOOST_TEST(names.at(1) ==
             "Communicatie/2025/03/02/Permit to work_old/20250302_0130_plan_m1-2.txt");
  BOOST_TEST(names.at(5) == "Communicatie/2025/03/03/_.. é  " + std::string(44, 's') +
                                "_new/20250303_1000_" + std::string(50, 'n') + "_m2-2.txt");
  BOOST_TEST(contains(interaction({"export", database, folder}, 2).err, "[output-exists]"));

  const std::string counts = "2 frameworks, 2 project-specific messages, 3 messages, 3 files\n";
  BOOST_TEST(interaction({"export", database, path("all.zip")}).out == "archived " + counts);
  const Outcome imported = interaction({"import", path("all.zip"), copy});
  BOOST_TEST(imported.out + imported.err == "imported " + counts);
  BOOST_TEST(state_of(copy) == state_of(database));
  BOOST_TEST(rows({"frameworks"}, copy) == rows({"frameworks"}));

  interaction({"export", copy, path("again")});
  BOOST_TEST(names_in(path("again")) == names);
  BOOST_TEST(read_file(path("again/Index.xml")) == read_file(path("archive/Index.xml")));
}

BOOST_FIXTURE_TEST_CASE(a_later_archive_adds_only_what_is_new, BusyProject) {
  interaction({"import", folder, copy});
  send("m4", {"new"});
  interaction({"export", database, path("later.zip")});
  BOOST_TEST(interaction({"import", path("later.zip"), copy}).out ==
             "imported 0 frameworks, 0 project-specific messages, 1 message, 0 files\n");
  BOOST_TEST(state_of(copy) == state_of(database));

  begin(input("visi-fw-field-renamed.xml"));
  BOOST_TEST(contains(interaction({"import", folder, database}, 1).err, "[namespace-reused]"));
}

BOOST_FIXTURE_TEST_CASE(files_are_known_by_their_content, BusyProject) {
  ZipWriter zip(path("flat.zip"));
  int number = 99;
  for (const std::string& name : names_in(folder)) {
    if (!name.ends_with(".exp")) {
      zip.add("all/" + std::to_string(--number), read_file(fs::path(folder) / name));
    }
  }
  zip.commit();
  interaction({"import", path("flat.zip"), copy});
  BOOST_TEST(state_of(copy) == state_of(database));
}

BOOST_FIXTURE_TEST_CASE(an_archive_of_other_software_needs_no_index_and_no_right_clocks,
                        BusyProject) {
  for (const char* ours : {"Index.xml", "_2.exp", "_2.exp", "_5.exp", "_5.exp"}) {
    fs::remove(archived(ours));
  }
  write_file(archived("_m3.xml"),
             replaced(read_file(archived("_m3.xml")), "2025-03-04T", "2025-02-04T"));
  write("archive/Thumbs.db", "");
  const Outcome outcome = interaction({"import", folder, copy});
  BOOST_TEST(
      contains(outcome.out, "2 frameworks, 2 project-specific messages, 3 messages, 3 files"));
  BOOST_TEST(contains(outcome.err, "Thumbs.db"));
  BOOST_TEST(rows({"status"}, copy) == rows({"status"}));
  BOOST_TEST(rows({"appendices"}, copy) == rows({"appendices"}));
  database = copy;
  BOOST_TEST(contains(send("m4", {"new"}).out, "from deputy to builder"));
}

BOOST_FIXTURE_TEST_CASE(an_appendix_never_gets_the_file_of_another_with_its_id, BusyProject) {
  fs::remove(archived("Index.xml"));
  fs::remove(archived("_m2-2.txt"));
  write_file(archived("_m2.xml"), replaced(read_file(archived("_m2.xml")), "\"m2-2\"", "\"m1-2\""));
  BOOST_TEST(contains(interaction({"import", folder, copy}).err, "[file-not-found]"));
  BOOST_TEST(rows({"appendices", "m1"}, copy) == rows({"appendices", "m1"}));
  BOOST_TEST(rows({"appendices", "m2"}, copy).ends_with(".txt,,\n"));
}

BOOST_FIXTURE_TEST_CASE(what_is_missing_or_changed_stops_an_import, BusyProject) {
  write_file(archived("_m2-2.txt"), "forged");
  fs::remove(archived("_m1.xml"));
  const std::string said = interaction({"import", folder, copy}, 1).err;
  for (const char* part : {"_m2-2.txt has changed", "_m1.xml is missing", "'old' has not begun"}) {
    BOOST_TEST(contains(said, part));
  }
  BOOST_TEST(!fs::exists(copy));
  BOOST_TEST(
      contains(interaction({"import", folder, copy, "--recover"}).out, "1 message, 0 files"));
  BOOST_TEST(
      contains(interaction({"import", input("plan.txt"), copy}, 1).err, "a folder or a zip file"));
}

BOOST_FIXTURE_TEST_CASE(a_released_database_takes_a_new_version_and_is_archived, Permits) {
  database =
      write("old.xdb",
            run({"gzip", "-dc", source_path("tests/release/databases/interaction.xdb.gz")}).out);
  BOOST_TEST(
      contains(interaction({"export", database, path("untouched.zip")}).err, "[file-not-stored]"));
  interaction({"import", path("untouched.zip"), path("first.xdb")});
  BOOST_TEST(rows({"history"}, path("first.xdb")) == rows({"history"}));

  const std::string framework = source_path("samples/design_office/framework.xml");
  interaction({"init", database, framework, "--namespace", "urn:example:second"});
  send("annex", {"T1_Design", "--set", "WorkCode=WP-002", "--set", "Scope=Annex", "--set",
                 "Deadline=2025-09-30", "--attach", "Report=" + write("report.txt", "abc")});
  BOOST_TEST(contains(interaction({"export", database, path("all.zip")}).out,
                      "2 frameworks, 1 project-specific message, 4 messages, 1 file"));
  interaction({"import", path("all.zip"), path("copy.xdb")});
  BOOST_TEST(rows({"status"}, path("copy.xdb")) == rows({"status"}));
  BOOST_TEST(run_expressdb({"db", "verify", database}).status == 0);
  database = path("copy.xdb");
  send("yes", {"model", "Approval"});
}

BOOST_FIXTURE_TEST_CASE(any_conversation_is_the_same_after_an_archive, Workshop) {
  define("Money baseType=STRING xsdRestriction=");
  open();
  std::mt19937 random(11);
  for (int turn = 0; turn < 120; ++turn) {
    if (turn == 40) {
      accept(project_message(
          {{"clerk1", R"(<successor><PersonInRoleRef idref="clerk2"/></successor>)"},
           {"mechanic2", R"(<substituting><PersonInRoleRef idref="mechanic1"/></substituting>)"}}));
    } else if (turn == 70) {
      conversations = interaction::MutableConversations::init(transaction, framework, templates(),
                                                              "urn:second");
    }
    const std::vector<interaction::TransactionStatus> running = conversations->status();
    std::string from =
        running.empty()
            ? ""
            : running[running.size() - 1 - (random() % std::min<std::size_t>(running.size(), 4))]
                  .id;
    from = turn % 15 == 0 || conversations->next(from).empty() ? "" : from;
    const std::vector<interaction::NextMessage> possible = conversations->next(from);
    const interaction::NextMessage& next = possible.at(random() % possible.size());
    accept(conversations->draft({.transaction = from,
                                 .step = next.step,
                                 .follows = next.follows,
                                 .initiator = next.senders.front(),
                                 .executor = next.receivers.front()}),
           from.empty() ? "" : next.senders.back());
  }
  const Scratch scratch;
  interaction::export_archive(transaction, scratch.path("all.zip"));
  Transaction elsewhere = Database::temporary().write();
  BOOST_TEST(interaction::import_archive(elsewhere, scratch.path("all.zip")).messages == 120U);
  const auto story = [](const Snapshot& snapshot) {
    const interaction::Conversations project(snapshot);
    std::string text;
    for (const interaction::SentMessage& sent : project.history()) {
      text += sent.id + sent.step + sent.sender + sent.receiver + sent.follows + "\n";
    }
    for (const interaction::TransactionStatus& status : project.status()) {
      text += status.id + status.parent + status.turn + std::to_string(status.framework) + "\n";
    }
    return text;
  };
  BOOST_TEST(story(elsewhere) == story(transaction));
  BOOST_TEST(conversations->frameworks().at(1).transactions != 0U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
