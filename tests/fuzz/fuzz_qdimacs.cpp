// Fuzzes the fast path of the QDIMACS reader. In the lines that it takes, iostreams must read the same.
#include <cassert>
#include <iterator>
#include <sstream>

#include "qdimacs/clause_lines.hpp"

using namespace resqu;

extern "C" int LLVMFuzzerTestOneInput(const u8* data, size_t size) {
    for (size_t enough : {size / 2, size}) {
        ClauseLines found = scan_clause_lines({data, size}, enough);
        assert(found.bytes <= size && (found.bytes == 0 || data[found.bytes - 1] == '\n'));
        assert(found.lines == size_t(std::count(data, data + found.bytes, '\n')));
        assert(found.literals.empty() || found.literals.back() == 0);

        std::istringstream taken(std::string(data, data + found.bytes));
        assert(std::equal(found.literals.begin(), found.literals.end(), std::istream_iterator<i64>(taken), {}));
        assert(taken.eof());
    }
    return 0;
}
