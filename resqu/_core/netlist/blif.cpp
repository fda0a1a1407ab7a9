// Reads one flat, combinational model in the Berkeley Logic Interchange Format.
#include "netlist/nets.hpp"

namespace resqu::netlist {

namespace {

using std::string_view;

// Remarks on timing and layout, which do not change the functions.
constexpr string_view ignored[] = {".area",
                                   ".attr",
                                   ".cname",
                                   ".default_input_arrival",
                                   ".default_input_drive",
                                   ".default_output_load",
                                   ".default_output_required",
                                   ".delay",
                                   ".input_arrival",
                                   ".input_drive",
                                   ".output_load",
                                   ".output_required",
                                   ".param",
                                   ".wire",
                                   ".wire_load_slope"};

class BlifParser {
public:
    BlifParser(string_view text, Progress& progress) : text_(text), progress_(progress), nets_(text) {}

    Module read() && {
        string_view name;
        next_line();
        if (starts(".model")) {
            if (words_.size() > 1) name = words_[1];
            next_line();
        }
        while (!starts(".end")) statement();
        if (next_line(); !words_.empty())
            fail("there is more after '.end'. Flatten the models into one, as ABC's 'strash' does");
        return std::move(nets_).finish(name, progress_);
    }

private:
    void statement() {
        if (words_.empty()) fail("the file ends before '.end'; it may have been cut short");
        if (starts(".names")) return table();
        if (starts(".inputs")) {
            for (size_t at = 1; at < words_.size(); ++at) nets_.add_input(nets_.net({words_[at]}));
        } else if (starts(".outputs")) {
            for (size_t at = 1; at < words_.size(); ++at) nets_.add_output(nets_.net({words_[at]}));
        } else if (starts(".latch") || starts(".mlatch") || starts(".clock")) {
            fail(
                "the circuit has latches or flip-flops, and a sequential circuit is another problem. Give its "
                "combinational part, with the state as inputs");
        } else if (starts(".subckt") || starts(".gate") || starts(".search") || starts(".exdc")) {
            fail(quoted(words_[0]) +
                 " is not read. Write the circuit as one model of '.names', as ABC's 'strash' does");
        } else if (std::find(std::begin(ignored), std::end(ignored), words_[0]) == std::end(ignored)) {
            fail("expected '.inputs', '.outputs', '.names' or '.end', found " + quoted(words_[0]));
        }
        next_line();
    }

    // The rows list the cubes in which the last signal is 1, or else those in which it is 0.
    void table() {
        if (words_.size() < 2) fail("expected the signals of the table after '.names'");
        const size_t heading = nets_.offset;
        const bool is_x = words_.back() == "$undef";  // Yosys's word for x, with an empty table
        signals_.clear();
        for (size_t at = 1; at < words_.size(); ++at) signals_.push(nets_.net({words_[at]}).bit(0));
        const Edge target = signals_.pop();
        Edge cover = is_x ? nets_.unknown() : false_edge;
        string_view value;
        for (next_line(); !words_.empty() && words_[0][0] != '.'; next_line()) {
            const string_view pattern = signals_.empty() ? "" : words_[0];
            if (words_.size() != (signals_.empty() ? 1 : 2) || pattern.size() != signals_.size() ||
                pattern.find_first_not_of("01-") != string_view::npos || (words_.back() != "0" && words_.back() != "1"))
                fail("expected a row with 0, 1 or - for each of " + std::to_string(signals_.size()) +
                     " inputs, and then 0 or 1");
            if (!value.empty() && value != words_.back()) fail("the table has rows for both 0 and 1");
            value = words_.back();
            cover = cover == false_edge ? cube(pattern) : nets_.disjoin(cover, cube(pattern));
        }
        const size_t next = std::exchange(nets_.offset, heading);
        nets_.drive(target, value == "0" ? ~cover : cover);
        nets_.offset = next;
    }

    Edge cube(string_view pattern) {
        Edge all = true_edge;
        for (size_t at = 0; at < pattern.size(); ++at) {
            if (pattern[at] == '-') continue;
            const Edge literal = pattern[at] == '1' ? signals_[at] : ~signals_[at];
            all = all == true_edge ? literal : nets_.conjoin(all, literal);
        }
        return all;
    }

    // Reads the words of the next line that has any. A backslash at the end of a line joins it to the next.
    void next_line() {
        words_.clear();
        for (bool goes_on = true; at_ < text_.size() && (goes_on || words_.empty());) {
            if (words_.empty()) nets_.offset = at_;
            string_view line = text_.substr(at_, text_.find('\n', at_) - at_);
            at_ += line.size() + 1;
            line = line.substr(0, line.find('#'));
            while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
            goes_on = !line.empty() && line.back() == '\\';
            line.remove_suffix(goes_on);
            for (auto start = line.begin(); (start = std::find_if_not(start, line.end(), is_blank)) != line.end();) {
                words_.push(line.substr(start - line.begin(), std::find_if(start, line.end(), is_blank) - start));
                start += words_.back().size();
            }
            progress_.report_rarely("reading the netlist", at_, text_.size());
        }
    }

    bool starts(string_view keyword) const { return !words_.empty() && words_[0] == keyword; }
    [[noreturn]] void fail(const std::string& problem) const { throw Fault{Fault::unreadable, problem, nets_.offset}; }

    string_view text_;
    Progress& progress_;
    size_t at_ = 0;
    Nets nets_;
    Buffer<string_view> words_;
    Buffer<Edge> signals_;
};

}  // namespace

Module read_blif(string_view text, Progress& progress) { return BlifParser(text, progress).read(); }

}  // namespace resqu::netlist
