"""The works that the lessons cite."""

BAHARAV_LAI = "Baharav and Lai (2022). Adaptive data depth via multi-armed bandits. arXiv:2211.03985."
DONOHO_GASKO = (
    "Donoho and Gasko (1992). Breakdown properties of location estimates based on halfspace depth and projected "
    "outlyingness. Annals of Statistics 20, 1803–1827."
)
EVEN_DAR = (
    "Even-Dar, Mannor and Mansour (2006). Action elimination and stopping conditions for the multi-armed bandit and "
    "reinforcement learning problems. JMLR 7, 1079–1105."
)
GARIVIER_CAPPE = "Garivier and Cappé (2011). The KL-UCB algorithm for bounded stochastic bandits and beyond. COLT."
HAMPEL = "Hampel (1974). The influence curve and its role in robust estimation. JASA 69, 383–393."
HOEFFDING = "Hoeffding (1963). Probability inequalities for sums of bounded random variables. JASA 58, 13–30."
KALYANAKRISHNAN = (
    "Kalyanakrishnan, Tewari, Auer and Stone (2012). PAC subset selection in stochastic multi-armed bandits. ICML."
)
KARNIN = "Karnin, Koren and Somekh (2013). Almost optimal exploration in multi-armed bandits. ICML."
LIU_SINGH = "Liu and Singh (1993). A quality index based on data depth and multivariate rank tests. JASA 88, 252–260."
OJA = "Oja (2010). Multivariate Nonparametric Methods with R: An Approach Based on Spatial Signs and Ranks. Springer."
LIU = "Liu (1990). On a notion of data depth based on random simplices. Annals of Statistics 18."
ROUSSEEUW_RUTS_TUKEY = (
    "Rousseeuw, Ruts and Tukey (1999). The bagplot: a bivariate boxplot. The American Statistician 53, 382–387."
)
ROUSSEEUW_VAN_ZOMEREN = (
    "Rousseeuw and van Zomeren (1990). Unmasking multivariate outliers and leverage points. JASA 85, 633–639."
)
TUKEY = (
    "Tukey (1960). A survey of sampling from contaminated distributions. In Contributions to Probability and "
    "Statistics, 448–485."
)
