mbj_layer(locate USES image)
