#include "trusted/link.hpp"

#include <stdexcept>

#include "trusted/window.hpp"

namespace resqu {

std::vector<std::pair<Edge, Edge>> check_link(Aig& aig, Span<Gate> gates, Span<Edge> images, std::vector<Edge>& roots,
                                              Progress& progress) {
    const u32 first = aig.first_gate();
    require_well_formed(gates, first - 1, roots);
    bool fits = images.size() == first + gates.size();
    for (size_t node = 0; node < images.size(); ++node)
        fits &= node < first ? images[node] == Edge::of(u32(node)) : aig.contains(images[node]);
    if (!fits) throw std::invalid_argument("the link does not fit its circuit");

    const auto image = [&](Edge edge) { return images[edge.node()] ^ edge.negated(); };
    Window window(aig);
    const auto agree = [&](Edge gate, Edge other) {
        window.open(gate);
        if (other.is_constant()) return window.table(gate ^ other.negated()).none();
        return window.reach(other) && window.table(gate) == window.table(other);
    };
    std::vector<std::pair<Edge, Edge>> open;
    for (size_t i = 0; i < gates.size(); ++i) {
        const Edge built = aig.conjoin(image(gates[i].left), image(gates[i].right)), claimed = images[first + i];
        if (built != claimed && !(aig.is_gate(built) && agree(built, claimed))) open.push_back({built, claimed});
        progress.report_rarely("checking a link", i, gates.size());
    }
    for (Edge& root : roots) root = image(root);
    return open;
}

}  // namespace resqu
