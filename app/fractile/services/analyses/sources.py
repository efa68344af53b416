"""The works that answers cite."""

HARRIS = "Harris, Weibull Analysis and Area Scaling for Infrared Window Materials (2016)"
SALAMIN = "Salamin, The Weibull distribution in the strength of glass"
KLEIN = "Klein, Flexural strength of sapphire (2004)"
HARTMANN = "Hartmann, ZERODUR: deterministic approach for strength design (2012)"
WIEDERHORN = "Wiederhorn, Reliability, Life Prediction and Proof Testing of Ceramics (1974)"
METHODS = "Fractile, docs/methods.md"
