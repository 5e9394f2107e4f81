# A network of four members. `farthing simulate` reads this as JSON too.
currency: USD
sellerFee: 0.03 # of each wholesale price, from the seller to the operator
homeFee: 0.01 # and from the customer's home

valueClasses:
  image: 0.0025
  story: 0.15
  chart: 0.80

# The first rule that matches a path says who sells it, and for how much.
rules:
  - { prefix: /news/, suffix: .jpg, seller: harbour-post, valueClass: image }
  - { prefix: /news/, seller: harbour-post, valueClass: story }
  - { prefix: /charts/, seller: tide-tables, valueClass: chart }

# Visitors are dealt into these groups by a hash of their address.
audience:
  - {
      share: 3,
      home: coastnet,
      serviceClass: basic,
      markup: 1.2,
      sessionSeconds: 1800,
      credit: 1.50,
    }
  - { share: 2, home: harbour-post, serviceClass: reader, markup: 0.5, sessionSeconds: 3600 }
  - { share: 1, home: town-library, serviceClass: patron, markup: 0, sessionSeconds: 900 }

# A reload is free twice within a day.
redelivery: { count: 2, seconds: 86400 }
