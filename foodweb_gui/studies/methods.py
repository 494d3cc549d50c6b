"""Each model in a paragraph, with its sources, as a report gives them."""

from foodweb_gui.model.parameters import Model

METHODS = {
    Model.FLOWS: [
        "The flows X and biomasses B are the equilibrium of the network-economics model NEATS (Mullon et al. 2009; "
        "Nagurney & Nagurney 2011). Each species balances: γ (E + what it eats) = what is eaten of it + μB. A link is "
        "used only as far as it pays: its net cost, φ + ηX − κB of the prey + λB of the predator, is 0 where X > 0, "
        "and not negative elsewhere. Exponents and scarcity enter where they are listed. The residual is the largest "
        "relative error in any of these conditions.",
        "Mullon, C., Shin, Y. & Cury, P. (2009). NEATS: a network economics approach to trophic systems. "
        "Ecological Modelling 220: 3033–3045. doi:10.1016/j.ecolmodel.2009.02.008",
        "Nagurney, A. & Nagurney, L. S. (2011). Spatial price equilibrium and food webs: the economics of "
        "predator-prey networks. Proceedings of the 2011 IEEE International Conference on Supernetworks and System "
        "Management, 1–6.",
    ],
    Model.POPULATIONS: [
        "The abundances N follow Lotka-Volterra equations (Volterra 1926): dN/dt = I + (r − m − f − cN) N + e × what "
        "it eats − what is eaten of it. A predator takes aN^q ÷ (1 + Σ ahN^q) of each prey, with the sum over its "
        "diet (Holling 1959). They are integrated with SciPy's LSODA. Studies give long-run means.",
        "Volterra, V. (1926). Fluctuations in the abundance of a species considered mathematically. "
        "Nature 118: 558–560.",
        "Holling, C. S. (1959). Some characteristics of simple types of predation and parasitism. "
        "The Canadian Entomologist 91: 385–398.",
    ],
}
