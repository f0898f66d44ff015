package fetch

// DefaultServer serves the files of GitHub repositories by commit.
const DefaultServer = "https://raw.githubusercontent.com"

// pinnedFolder holds every file, at one commit.
const pinnedFolder = "ECP-ExaGraph/netAlign/828d440cec537bbc056fc8ef1e689d60a1ab749e/py_netalign/data"

// Credit says whose data the sets are.
var Credit = []string{
	"Networks of Vijayan et al., Pairwise versus multiple global network alignment (arXiv:1709.04564).",
	"yeast-lc: interactions from Collins et al. 2007 (Mol Cell Proteomics 6:439), assembled by the Pržulj and Milenković groups.",
	"PHY and Y2H: built from BioGRID by Meng, Striegel and Milenković 2016 (Bioinformatics 32:3155).",
	"Yeast annotations: the Gene Ontology Consortium and SGD, as used by Meng et al.",
	"Files from github.com/ECP-ExaGraph/netAlign (Battelle Memorial Institute).",
}

// A source is one published file.
type source struct {
	name   string // of its network
	path   string // within pinnedFolder
	bytes  int64
	sha256 string
}

// A publishedSet is one of the paper's sets.
type publishedSet struct {
	name string
	// copies says that the networks are noisy copies of the first, all of yeast.
	copies   bool
	networks []source
}

// A catalogue is all that can be fetched.
type catalogue struct {
	sets    []publishedSet
	yeastGO source
}

var paper = catalogue{
	yeastGO: source{"yeast", "GO_data.txt", 679269, "c74320e9bfdb51a91725cab5323b9ad013dae463c2c5dd8f052a387639ca41cd"},
	sets: []publishedSet{
		{"yeast-lc", true, []source{
			{"yeast0", "synthetic_networks/yeast0_Y2H1.gw", 140410, "d454fdeb155e51e6477a2e6b2611b2da25c9b570aaebc338d06c67779d886466"},
			{"yeast5", "synthetic_networks/yeast5_Y2H1.gw", 147024, "df03b4bc969fd0a9107325f989b8c96b4f8e5a5dd002fbeba96eb6ea00e4a134"},
			{"yeast10", "synthetic_networks/yeast10_Y2H1.gw", 153619, "a3ec185606beb6f286b36c8c39df0e165d06f53ff566218c8ab1bd9d749a045c"},
			{"yeast15", "synthetic_networks/yeast15_Y2H1.gw", 160232, "ebb392001c6e31ca0cdb487bf74059ef865b2b8aa9739057ed8e3c0c416cfbbf"},
			{"yeast20", "synthetic_networks/yeast20_Y2H1.gw", 166832, "a36c2d4b7a47bbc21d6d4d2e4b07c968d2a7889cbce56c11a1b578de9fe6d6ed"},
			{"yeast25", "synthetic_networks/yeast25_Y2H1.gw", 173445, "ce1b760119e37ad987c8f8250f2f3c18aea41e99f1e48421b5020a64a2a27959"},
		}},
		{"phy1", false, []source{
			{"fly", "real_world_network/fly_PHY1.gw", 672363, "b45f5c93ed6497263098a12e2a5fd451444a105a03f03ebcaf403c2b690fcef3"},
			{"worm", "real_world_network/worm_PHY1.gw", 118809, "9e2e17c88951d2df98eb65cd5fab8532f22e9b9fa15074e943ee704c8688f6d9"},
			{"yeast", "real_world_network/yeast_PHY1.gw", 1356196, "d44f25c9a94e5a4a40316ebcceee79045a282abc4576da16e92b0eda5eabfc26"},
			{"human", "real_world_network/human_PHY1.gw", 2727344, "1dcf522eccf0fdfedf0e9b242d323a947e1722eb19c7215e15600a456066ef83"},
		}},
		{"y2h1", false, []source{
			{"fly", "real_world_network/fly_Y2H1.gw", 452343, "f48bc0b1cd56b49cd9f0e500dfc73f8da7a29b4c5b486900af3bcadc420eef0c"},
			{"worm", "real_world_network/worm_Y2H1.gw", 112499, "f486dab925cc5b030b665fe36f76e8cb7b4f40945c13df33ca407b6de01fcddd"},
			{"yeast", "real_world_network/yeast_Y2H1.gw", 207567, "5061eab2ebcd8f88de0e66058d4bc6310b81c2ccd35c9d8ae8ae14703262009d"},
			{"human", "real_world_network/human_Y2H1.gw", 748810, "08541d9c3b89b426d2c9ca6e82b98cb79f1b53569624e94156ac85211d8c6f5e"},
		}},
		{"phy2", false, []source{
			{"yeast", "real_world_network/yeast_PHY2.gw", 244854, "95a327dc548b005675f1dabb14a5a35508e481cc301172808d60a7df702738e7"},
			{"human", "real_world_network/human_PHY2.gw", 384708, "26f3b546a26740508df4aaba40ceba5f830ed63554ec32df2d1451199d08d8ec"},
		}},
		{"y2h2", false, []source{
			{"yeast", "real_world_network/yeast_Y2H2.gw", 20887, "f709b2bd2261d5c5a93b1056133782b115e4e00b8e35686dfc83410bb754c4ac"},
			{"human", "real_world_network/human_Y2H2.gw", 35249, "c9b0e67780b5cf8328c70a263b6edcac6c6ff3053600e2834227b0b837868f1e"},
		}},
	},
}
